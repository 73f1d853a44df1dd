/**
 * The `js` and `wasm` players are written once, in a small subset of JavaScript that also translates to WebAssembly.
 *
 * - A name that starts with `$` holds a 32-bit integer, and any other a float. `/` always gives a float.
 * - `cells[…]` is a float in memory and `words[…]` the same place as an integer. `bytes[…]` and `shorts[…]` read data.
 * - `repeat (…;…;…)` is a `for` that is known to run at least once.
 * - The address in a compound assignment has no side effects.
 */
export type Tree = number | string | Branch;

/** An operator and its operands. A call is `["name()", …]` and a place in memory `["name[]", address]`. */
export type Branch = [operator: string, ...operands: Tree[]];

export interface Routine {
  name: string;
  parameters: string[];
  body: Tree;
  /** Whether it gives the value of its body: an integer if its name starts with `$`. */
  returns: boolean;
}

export interface Script {
  /** The variables that routines share, with their first values. All others are local. */
  globals: Record<string, number>;
  routines: Routine[];
}

export const NOTHING: Branch = ["{}"];

export const isBranch = (tree: Tree): tree is Branch => typeof tree === "object";
export const operandsOf = (branch: Branch): Tree[] => branch.slice(1);
export const isInteger = (name: string): boolean => name.startsWith("$");
export const isCall = (operator: string): boolean => operator.endsWith("()");
export const isMemory = (operator: string): boolean => operator.endsWith("[]");
export const isLoop = (operator: string): boolean => operator === "for" || operator === "repeat";
export const isAssignment = (operator: string): boolean => /^[-+*/]?=$/.test(operator);

/** Rebuilds a tree from its leaves up, in the order written. */
export function transform(tree: Tree, change: (tree: Tree) => Tree): Tree {
  if (!isBranch(tree)) return change(tree);
  const branch: Branch = [tree[0]];
  for (let index = 1; index < tree.length; index++) branch.push(transform(tree[index]!, change));
  return change(branch);
}

export const substitute = (tree: Tree, values: ReadonlyMap<string, Tree>): Tree =>
  transform(tree, (part) => (typeof part === "string" ? (values.get(part) ?? part) : part));

/** Every part of a tree, in the order written. */
export function partsIn(tree: Tree, found: Tree[] = []): Tree[] {
  found.push(tree);
  if (isBranch(tree)) for (let index = 1; index < tree.length; index++) partsIn(tree[index]!, found);
  return found;
}

export const namesIn = (tree: Tree): string[] => partsIn(tree).filter((part) => typeof part === "string");

/** Whether it neither assigns nor calls. */
export const isPure = (tree: Tree): boolean =>
  partsIn(tree).every((part) => !isBranch(part) || !(isAssignment(part[0]) || isCall(part[0]) || part[0] === "++"));

/** How tightly each infix operator binds, as in JavaScript. */
// biome-ignore format: a row per level
export const BINDING: Readonly<Record<string, number>> = {
  ",": 1,
  "=": 2, "+=": 2, "-=": 2, "*=": 2, "/=": 2, "?": 2,
  "||": 3, "&&": 4, "|": 5, "^": 6, "&": 7,
  "==": 8, "!=": 8,
  "<": 9, ">": 9, "<=": 9, ">=": 9,
  "<<": 10, ">>": 10,
  "+": 11, "-": 11,
  "*": 12, "/": 12, "%": 12,
  "**": 13,
};
export const PREFIX_BINDING = 14;
