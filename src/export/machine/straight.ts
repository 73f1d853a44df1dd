import { parse } from "../script/parse.ts";
import { NOTHING, type Routine, type Tree } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import { countCalls } from "./code.ts";

export const calledIn = (code: Tree, helpers: Routine[]): Routine[] =>
  helpers.filter(({ name }) => countCalls(code, name) > 0);

/** A frame of straight code: each piece runs for so many voices, with `$voice` at each in turn. */
export function forEachVoice(pieces: { voices: number; code: Tree }[], hasLines: boolean, choose: Chooser): Tree {
  let last = 0;
  const runs = pieces.flatMap(({ voices, code }): Tree[] => {
    const isFirst = last === 0;
    last += voices;
    if (voices === 0) return [];
    if (last === 1) return [["=", "$voice", "BLOCK"], code];
    const run: Tree = ["{}", ["+=", "$voice", "BLOCK"], code];
    if (voices === 1 && !choose.flag("loop over one voice")) return [run];
    return [["repeat", isFirst ? ["=", "$voice", 0] : NOTHING, parse(`$voice < ${last} * BLOCK`), NOTHING, run]];
  });
  return ["{}", hasLines ? ["=", "$line", "LINES"] : NOTHING, ...runs];
}
