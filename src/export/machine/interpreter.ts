import { inline } from "../script/inline.ts";
import { parse } from "../script/parse.ts";
import { type Routine, substitute, type Tree } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import {
  byName,
  type Channels,
  countCalls,
  pickInlined,
  STATE_CELLS,
  shareVariables,
  specialise,
  toolsFor,
} from "./code.ts";
import type { Dialect } from "./dialect.ts";
import type { Surroundings } from "./helpers.ts";
import type { Need, Needs } from "./needs.ts";
import { type Field, foldOperands, readOperands } from "./operands.ts";
import { type Kind, OPERATIONS } from "./operations.ts";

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

class InterpreterBuilder {
  readonly #dialect: Dialect;
  readonly #choose: Chooser;
  readonly #hasStereo: boolean;

  constructor(needs: Needs, dialect: Dialect, choose: Chooser) {
    this.#dialect = dialect;
    this.#choose = choose;
    this.#hasStereo = [...needs.values()].some((need) => need.stereo);
  }

  specialise(code: Tree, channels: Channels = { mono: true, stereo: this.#hasStereo }): Tree {
    return specialise(code, channels, this.#dialect);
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
  const { macros, helpers } = toolsFor(needs, around, dialect, choose);
  const sources = new Map(
    [...needs].map(([kind, need]) => {
      const source = parse(OPERATIONS[kind]({ need, dialect, choose }));
      return [kind, foldOperands(inline(source, macros), need)];
    }),
  );
  const inlined = byName(pickInlined(helpers, ["{}", ...sources.values()], dialect, choose));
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
