import { fold } from "../script/fold.ts";
import { inline } from "../script/inline.ts";
import { isBranch, isInteger, namesIn, partsIn, type Routine, substitute, type Tree } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import type { Dialect } from "./dialect.ts";
import { helpersFor, macrosFor, type Surroundings } from "./helpers.ts";
import type { Need, Needs } from "./needs.ts";

/** The cells of state that each pass of an operation gets. */
export const STATE_CELLS = 5;

/** The variables that the machine's routines share. */
// biome-ignore format: a list
export const REGISTERS: readonly string[] = [
  "$voice", "$code", "$at", "$side", "$top", "$output", "$seed", "$tick", "$clock", "$state", "$line",
];
const OUTLIVING = new Set([...REGISTERS, "$pair"]);

/** Helpers that WebAssembly does better to call, and JavaScript to repeat. */
export const STACK_HELPERS: readonly string[] = ["top", "setTop", "push", "pop"];

/** A patch in one encoding. The upper-case names in its code are addresses that the player fills in. */
export interface Program {
  /** Runs every voice for one frame. */
  frame: Tree;
  routines: Routine[];
  /** The first values of the registers that need one. */
  registers: Record<string, number>;
  /** The data at CODE. */
  entries: number[];
  /** The cells at the start of a voice that hold its note and its ports. */
  portCells: number;
}

export const byName = (routines: Routine[]): Map<string, Routine> => new Map(routines.map((each) => [each.name, each]));

export const countCalls = (tree: Tree, name: string): number =>
  partsIn(tree).filter((part) => isBranch(part) && part[0] === `${name}()`).length;

/** Gives the variables of one operation the same names as those of every other, which compresses well. */
export function shareVariables(code: Tree, arrange: (names: string[]) => string[]): Tree {
  const own = arrange([...new Set(namesIn(code))].filter((name) => /^\$?[a-z]/.test(name) && !OUTLIVING.has(name)));
  const renamed = [own.filter(isInteger), own.filter((name) => !isInteger(name))].flatMap((names, isFloat) =>
    names.map((name, index): [string, Tree] => [name, `${isFloat ? "x" : "$n"}${index}`]),
  );
  return substitute(code, new Map(renamed));
}

export const fillIn = (code: Tree, values: Record<string, Tree>): Tree =>
  fold(substitute(code, new Map(Object.entries(values))));

export type Channels = Pick<Need, "mono" | "stereo">;

/** Fills in CELL, SIDE and PAIR, as constants where the channels allow. */
export const specialise = (code: Tree, { mono, stereo }: Channels, { cell }: Dialect): Tree =>
  fillIn(code, { CELL: cell, SIDE: stereo ? "$side" : 0, PAIR: stereo ? (mono ? "$pair" : cell) : 0 });

/** The macros but for those named in `kept`, and the helpers with these macros written out. */
export function toolsFor(
  needs: Needs,
  around: Surroundings,
  dialect: Dialect,
  choose: Chooser,
  kept: string[] = [],
): { macros: Map<string, Routine>; helpers: Routine[] } {
  const macros = byName(macrosFor(dialect, around).filter(({ name }) => !kept.includes(name)));
  const helpers = helpersFor(needs, dialect, choose).map((each) => ({ ...each, body: inline(each.body, macros) }));
  return { macros, helpers };
}

/** The helpers to write out: those called once, and those that compress better so. */
export function pickInlined(helpers: Routine[], code: Tree, { isWasm }: Dialect, choose: Chooser): Routine[] {
  return helpers.filter(({ name }) => {
    const calls = countCalls(code, name);
    if (name === "knob" || name === "$next" || calls === 0) return false;
    return calls === 1 || choose.flag(`inline ${name}`) !== (!isWasm && STACK_HELPERS.includes(name));
  });
}
