import { fold } from "../script/fold.ts";
import { type Branch, isBranch, isLoop, namesIn, operandsOf, substitute, type Tree } from "../script/tree.ts";
import { type Dialect, digitsOf } from "./dialect.ts";
import type { Need } from "./needs.ts";

/** How one operand is stored after the opcode. */
export interface Field {
  name: string;
  digits: number;
  /** Added to the value, so that it is not negative. */
  bias: number;
}

const isOperand = (name: string): boolean => name[0] === "@" || name[0] === "#";

export const operandsIn = (code: Tree): string[] => [...new Set(namesIn(code).filter(isOperand))];

/** Puts in the operands that never change. They then take no room in the bytecode. */
export function foldOperands(code: Tree, need: Need): Tree {
  const constants = new Map<string, Tree>();
  for (const token of operandsIn(code)) {
    const values = need.values(token.slice(1));
    if (values.length > 1 || need.isModulated(token.slice(1))) continue;
    constants.set(token, token[0] === "@" ? values[0]! / 128 : values[0]!);
  }
  return fold(substitute(code, constants));
}

/** The index of a branch's first operand that may run twice or not at all. */
function firstUncertain([operator]: Branch): number {
  return isLoop(operator) || ["if", "?", "&&", "||"].includes(operator) ? 1 : Infinity;
}

function findUncertain(tree: Tree, isUncertain: boolean, found: Set<string>): Set<string> {
  if (typeof tree === "string" && isUncertain) found.add(tree);
  if (!isBranch(tree)) return found;
  const from = firstUncertain(tree);
  for (const [index, each] of operandsOf(tree).entries()) findUncertain(each, isUncertain || index >= from, found);
  return found;
}

function fieldOf(token: string, need: Need, dialect: Dialect): Field {
  const name = token.slice(1);
  const values = need.values(name);
  const bias = Math.max(0, -Math.min(...values));
  return { name, bias, digits: digitsOf(Math.max(...values) + bias, dialect) };
}

function readField(token: string, { digits, bias }: Field, { radix }: Dialect): Tree {
  if (token[0] === "@") return ["knob()"];
  let value: Tree = ["$next()"];
  for (let place = 1; place < digits; place++) value = ["+", value, ["*", ["$next()"], radix ** place]];
  return bias > 0 ? ["-", value, bias] : value;
}

/** The operands that can be read on the spot, being used exactly once, and those that must be read ahead. */
function sortOperands(code: Tree): { early: string[]; direct: string[] } {
  const uses = namesIn(code).filter(isOperand);
  const uncertain = findUncertain(code, false, new Set());
  const direct = uses.filter((token) => !uncertain.has(token) && uses.indexOf(token) === uses.lastIndexOf(token));
  return { early: [...new Set(uses)].filter((token) => !direct.includes(token)), direct };
}

/** Replaces each operand by code that runs exactly once: the early ones first, into variables. */
export function placeOperands(
  code: Tree,
  read: (token: string) => Tree,
  early: string[] = sortOperands(code).early,
): Tree {
  const variable = (token: string): string => `${token[0] === "#" ? "$" : ""}${token.slice(1)}_`;
  const prologue = early.map((token): Tree => ["=", variable(token), read(token)]);
  const reads = new Map(
    operandsIn(code).map((token) => [token, early.includes(token) ? variable(token) : read(token)]),
  );
  return ["{}", ...prologue, substitute(code, reads)];
}

/**
 * Makes the code read its operands from the bytecode, and tells in which order they must stand there. Those that are
 * read ahead come first, in the order that `arrange` gives.
 */
export function readOperands(
  code: Tree,
  need: Need,
  dialect: Dialect,
  arrange: (tokens: string[]) => string[],
): { code: Tree; fields: Field[] } {
  const sorted = sortOperands(code);
  const early = arrange(sorted.early);
  const fields = new Map([...early, ...sorted.direct].map((token) => [token, fieldOf(token, need, dialect)]));
  const read = (token: string): Tree => readField(token, fields.get(token)!, dialect);
  return { code: placeOperands(code, read, early), fields: [...fields.values()] };
}
