import { isBranch, isCall, namesIn, operandsOf, type Routine, substitute, type Tree, transform } from "./tree.ts";

/** A routine's body in place of a call. An argument that is used twice is worked out once, into a variable. */
function expand({ name, parameters, body }: Routine, values: Tree[]): Tree {
  const uses = namesIn(body);
  const replacements = new Map<string, Tree>();
  const assignments: Tree[] = [];
  for (const [index, parameter] of parameters.entries()) {
    const value = values[index];
    const variable = `${parameter}_${name}`;
    const isDirect = value !== undefined && (!isBranch(value) || uses.filter((use) => use === parameter).length < 2);
    replacements.set(parameter, isDirect ? value : variable);
    if (value !== undefined && !isDirect) assignments.push(["=", variable, value]);
  }
  return assignments.reduceRight((rest, assignment) => [",", assignment, rest], substitute(body, replacements));
}

/** Replaces the calls of the routines given, also those in their own bodies. */
export function inline(tree: Tree, routines: ReadonlyMap<string, Routine>): Tree {
  return transform(tree, (part) => {
    const routine = isBranch(part) && isCall(part[0]) ? routines.get(part[0].slice(0, -2)) : undefined;
    if (!routine || !isBranch(part)) return part;
    return expand({ ...routine, body: inline(routine.body, routines) }, operandsOf(part));
  });
}
