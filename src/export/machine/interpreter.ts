import { fold } from "../script/fold.ts";
import { inline } from "../script/inline.ts";
import { parse } from "../script/parse.ts";
import { isBranch, isInteger, namesIn, partsIn, type Routine, substitute, type Tree } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import type { Dialect } from "./dialect.ts";
import { helpersFor, macrosFor, type Surroundings } from "./helpers.ts";
import type { Need, Needs } from "./needs.ts";
import { type Field, foldOperands, readOperands } from "./operands.ts";
import { type Kind, OPERATIONS } from "./operations.ts";

/** The cells of state that each pass of an operation gets. */
export const STATE_CELLS = 5;

/** The variables that the machine's routines share. */
export const REGISTERS: readonly string[] = [
  "$voice",
  "$code",
  "$at",
  "$side",
  "$top",
  "$output",
  "$seed",
  "$tick",
  "$clock",
];
const OUTLIVING = new Set([...REGISTERS, "$pair", "$state", "$line"]);

export interface Format {
  /** Stereo adds the dialect's `stereoBit`. */
  opcode: number;
  fields: Field[];
}

export interface Interpreter {
  /** Runs every voice for one frame. The upper-case names in it are the addresses of a `MemoryMap`. */
  frame: Tree;
  routines: Routine[];
  formats: Map<Kind, Format>;
}

const byName = (routines: Routine[]) => new Map(routines.map((each) => [each.name, each]));
const countCalls = (tree: Tree, name: string): number =>
  partsIn(tree).filter((part) => isBranch(part) && part[0] === `${name}()`).length;

/** Gives the variables of one operation the same names as those of every other, which compresses well. */
function shareVariables(code: Tree, arrange: (names: string[]) => string[]): Tree {
  const own = arrange([...new Set(namesIn(code))].filter((name) => /^\$?[a-z]/.test(name) && !OUTLIVING.has(name)));
  const renamed = [own.filter(isInteger), own.filter((name) => !isInteger(name))].flatMap((names, isFloat) =>
    names.map((name, index): [string, Tree] => [name, `${isFloat ? "x" : "$n"}${index}`]),
  );
  return substitute(code, new Map(renamed));
}

/** Helpers that WebAssembly does better to call, and JavaScript to repeat. */
const STACK_HELPERS = ["top", "setTop", "push", "pop"];

class InterpreterBuilder {
  readonly #dialect: Dialect;
  readonly #choose: Chooser;
  readonly #hasStereo: boolean;

  constructor(needs: Needs, dialect: Dialect, choose: Chooser) {
    this.#dialect = dialect;
    this.#choose = choose;
    this.#hasStereo = [...needs.values()].some((need) => need.stereo);
  }

  /** Fills in CELL, SIDE and PAIR, as constants where the need allows. */
  specialise(code: Tree, need: Pick<Need, "mono" | "stereo"> = { mono: true, stereo: this.#hasStereo }): Tree {
    const { cell } = this.#dialect;
    const pair = need.stereo ? (need.mono ? "$pair" : cell) : 0;
    const side = need.stereo ? "$side" : 0;
    return fold(
      substitute(
        code,
        new Map<string, Tree>([
          ["CELL", cell],
          ["SIDE", side],
          ["PAIR", pair],
        ]),
      ),
    );
  }

  /** The helpers to write out: those called once, and those that compress better so. */
  pickInlined(helpers: Routine[], code: Tree): Routine[] {
    const { isWasm } = this.#dialect;
    return helpers.filter(({ name }) => {
      const calls = countCalls(code, name);
      if (name === "knob" || name === "$next" || calls === 0) return false;
      return calls === 1 || this.#choose.flag(`inline ${name}`) !== (!isWasm && STACK_HELPERS.includes(name));
    });
  }

  operation(kind: Kind, source: Tree, need: Need, inlined: Map<string, Routine>): { code: Tree; fields: Field[] } {
    const choose = this.#choose;
    const canNarrow = this.#hasStereo && !(need.mono && need.stereo) && !/^(send|widen|speed|sync|receive)$/.test(kind);
    const isGeneral = canNarrow && kind !== "oscillator" && kind !== "compressor" && choose.flag(`general ${kind}`);
    const plain = this.specialise(inline(source, inlined), isGeneral ? undefined : need);
    const { code, fields } = readOperands(plain, need, this.#dialect, (all) =>
      choose.order(`operands of ${kind}`, all),
    );
    return { code: shareVariables(code, (names) => choose.order(`variables of ${kind}`, names)), fields };
  }

  /** The loops over voices, operations and channels, around a test for each kind of operation. */
  dispatch(cases: [opcode: number, kind: Kind, code: Tree][], hasLines: boolean): Tree {
    const stereo = this.#hasStereo;
    const { cell, stereoBit } = this.#dialect;
    const masks =
      stereo && (cases.some(([opcode]) => opcode % (2 * stereoBit) > 0) || this.#choose.flag("mask the opcode"));
    const test = (opcode: number): Tree =>
      masks || !stereo
        ? ["==", "$opcode", opcode]
        : ["==", [">>", "$opcode", Math.log2(2 * stereoBit)], opcode / (2 * stereoBit)];
    const tests = cases.map(([opcode, kind, code]): Tree => ["{}", ["remark", kind], ["if", test(opcode), code]]);
    const pass = `$state -= ${STATE_CELLS} * CELL; CASES;`;
    const passes = `
      $first = $at;
      $side = $pair = ($opcode & ${stereoBit}) >> ${Math.log2(stereoBit / cell)};
      ${masks ? `$opcode -= $side * ${stereoBit / cell};` : ""}
      repeat (; $side >= 0; $side -= CELL) { $at = $first; ${pass} }`;
    const loops = parse(`
      ${hasLines ? "$line = LINES;" : ""}
      $code = CODE;
      repeat ($voice = BLOCK; $voice < END; $voice += BLOCK) {
        $state = $voice + HELD;
        for ($at = 0; $opcode = $next(); ) { ${stereo ? passes : pass} }
        $code += $at;
      }`);
    return this.specialise(substitute(loops, new Map([["CASES", ["{}", ...tests]]])));
  }
}

/** Numbers that leave the bit for stereo free: either all that do, or only those that a shift can tell apart. */
function opcodesFor(count: number, { stereoBit }: Dialect, choose: Chooser): number[] {
  const isDense = stereoBit > 1 && (count > 31 || !choose.flag("sparse opcodes"));
  const free = Array.from({ length: 255 }, (_, index) => index + 1);
  return free.filter((opcode) => (isDense ? (opcode & stereoBit) === 0 : opcode % (2 * stereoBit) === 0));
}

/** An interpreter with just the operations, and the parts of operations, that `needs` lists. */
export function buildInterpreter(needs: Needs, around: Surroundings, dialect: Dialect, choose: Chooser): Interpreter {
  const builder = new InterpreterBuilder(needs, dialect, choose);
  const macros = byName(macrosFor(dialect, around));
  const helpers = helpersFor(needs, dialect, choose).map((each) => ({ ...each, body: inline(each.body, macros) }));
  const sources = new Map(
    [...needs].map(([kind, need]) => {
      const source = parse(OPERATIONS[kind]({ need, dialect, choose }));
      return [kind, foldOperands(inline(source, macros), need)];
    }),
  );
  const inlined = byName(builder.pickInlined(helpers, ["{}", ...sources.values()]));
  const numbered = choose.order("opcodes", [...needs.keys()]);
  const opcodes = opcodesFor(numbered.length, dialect, choose);
  const formats = new Map<Kind, Format>();
  const cases = choose.order("cases", [...needs.keys()]).map((kind): [number, Kind, Tree] => {
    const { code, fields } = builder.operation(kind, sources.get(kind)!, needs.get(kind)!, inlined);
    const opcode = opcodes[numbered.indexOf(kind)]!;
    formats.set(kind, { opcode, fields });
    return [opcode, kind, code];
  });
  const frame = builder.dispatch(cases, needs.has("delay"));
  const called = helpers.filter(({ name }) => name === "$next" || countCalls(frame, name) > 0);
  return { frame, formats, routines: called.map((each) => ({ ...each, body: builder.specialise(each.body) })) };
}
