import { ExportError, type Settings } from "../back-end.ts";
import { busesLeftFull, stackUseOf } from "../plan/hazards.ts";
import type { Plan } from "../plan/plan.ts";
import { countInAllVoices } from "../plan/usage.ts";
import { fold } from "../script/fold.ts";
import { parse } from "../script/parse.ts";
import { type Routine, substitute, type Tree } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import { buildBytecode, encodeLines } from "./bytecode.ts";
import { buildCalls } from "./calls.ts";
import type { Program } from "./code.ts";
import type { Dialect } from "./dialect.ts";
import { buildInlined } from "./inlined.ts";
import { lower, type Routing } from "./lower.ts";
import { joinStreams, LINE_SPACING, roundUp, timesBase, voiceLayout } from "./memory-map.ts";
import { needsOf } from "./needs.ts";
import type { EmbeddedSamples } from "./samples.ts";
import { buildSequencer, type VoiceAccess } from "./sequencer.ts";

/** 2 GB: addresses are signed 32-bit numbers. */
const MOST_CELLS = 2 ** 29;
const BUSES = 8;
const BENEATH = 4;

const VOICE_ACCESS: VoiceAccess = {
  turn: "words[$voice + HELD + CELL]",
  play: (note) => `if (words[$voice + HELD] = ${note}) (clear($voice, HELD), cells[$voice] = $note);`,
};

/** What stays the same while the search tries encodings. */
export interface Job {
  plan: Plan;
  settings: Settings;
  /** No fewer than the song lasts. */
  frames: number;
  samples: EmbeddedSamples | undefined;
}

/** A whole player, still to be written in JavaScript or WebAssembly. Addresses are in the dialect's units. */
export interface MachinePlayer {
  /** Renders the song. It calls `frame()`. */
  main: Tree;
  frame: Tree;
  routines: Routine[];
  /** The first values of the registers that need one. */
  registers: Record<string, number>;
  data: { address: number; entries: number[] };
  output: number;
  /** Where sync values go, if there are any. */
  sync: number | undefined;
  cells: number;
}

const BUILDERS = { bytecode: buildBytecode, calls: buildCalls, inlined: buildInlined };

function buildProgram(routings: Routing[], { plan, settings }: Job, dialect: Dialect, choose: Chooser): Program {
  const fillsAux = routings.some(({ operations }) =>
    operations.some(({ kind }) => kind === "outaux" || kind === "aux"),
  );
  const drainsBuses = !fillsAux || busesLeftFull(plan.parts).size === 0;
  const around = { drainsBuses, ring: `$output + $line * ${LINE_SPACING} - $back * 2 * CELL` };
  return BUILDERS[settings.encoding ?? "bytecode"](routings, around, dialect, choose);
}

export const countSyncs = ({ parts }: Plan): number => countInAllVoices(parts, (step) => Number(step.type === "sync"));

export const hasSpeed = ({ parts }: Plan): boolean => parts.some(({ steps }) => steps.some((s) => s.type === "speed"));

export function buildPlayer(job: Job, dialect: Dialect, choose: Chooser): MachinePlayer {
  const { plan, settings, frames, samples } = job;
  const { cell, isWasm } = dialect;
  const routings = lower(plan.parts, samples, choose);
  const program = buildProgram(routings, job, dialect, choose);
  const sequencer = buildSequencer(plan, settings.rowSync || hasSpeed(plan), VOICE_ACCESS, dialect, choose);
  const lines = encodeLines(routings, needsOf(routings).get("delay"), dialect);

  // The first block holds the aux buses, the stack and a cell for each delay line. The voices and the output follow.
  const stack = stackUseOf(plan.parts);
  // Lowering can put four more signals on the stack.
  const top = roundUp(BUSES + stack.deepest + 5, 2);
  const firstLine = roundUp(Math.max(top + BENEATH + 1, (2 * frames + BUSES) / LINE_SPACING + 1), 2);
  const low = firstLine + lines.count + 1;
  const { held, block } = voiceLayout(routings, program.portCells, low);
  const end =
    block *
    (1 +
      Math.max(
        1,
        routings.reduce((sum, { voices }) => sum + voices, 0),
      ));
  const syncCells = (countSyncs(plan) + Number(settings.rowSync)) * Math.ceil(frames / 256);
  // `sync` finds every 256th frame by the low bits of the output's address.
  const output = syncCells > 0 ? Math.ceil(end / 512) * 512 : end;
  const afterLines = output + 2 * frames + BUSES + (lines.count > 0 ? low * LINE_SPACING : 0);

  const streams = choose.order<[string, number[]]>("streams", [
    ["CODE", program.entries],
    ["TIMES", lines.entries],
    ["SCORE", sequencer.entries],
    ["SAMPLES", samples?.entries ?? []],
  ]);
  const dataCells = Math.ceil(streams.reduce((sum, [, entries]) => sum + entries.length, 0) / cell);
  const nearby = 2 ** Math.ceil(Math.log2(low));
  const address = isWasm ? cell * (nearby + dataCells <= block ? nearby : afterLines + syncCells) : 0;
  const { starts, entries } = joinStreams(streams, address);
  const cells = afterLines + syncCells + dataCells;
  if (cells > MOST_CELLS) {
    const cause = `${Math.round(frames / 44100)} seconds and ${lines.count} delay lines`;
    throw new ExportError(`${cause} need ${Math.ceil(cells / 2 ** 18)} MB, but a player can have at most 2048 MB`);
  }

  const addresses = new Map<string, Tree>([
    ...Object.entries(starts),
    ...Object.entries({ CELL: 1, HELD: held, VOICES: block, BLOCK: block, END: end, LINES: firstLine }).map(
      ([name, value]): [string, Tree] => [name, value * cell],
    ),
    ["TIMES", timesBase(starts.TIMES!, firstLine, lines.digits)],
    ["LEAD_IN", samples?.leadIn ?? 0],
  ]);
  const resolve = (tree: Tree): Tree => fold(substitute(tree, addresses));
  const { rows, ticksPerRow } = sequencer;
  const main = parse(`
    ${rows > 0 ? "repeat" : "for"} ($row = 0; $row < ${rows}; $row++) {
      ${sequencer.code}
      repeat ($tick = 0; $tick < ${ticksPerRow}; $tick++) {
        ${stack.writesBeneath ? `clear($top + ${isWasm ? "CELL" : 0}, ${BENEATH} * CELL);` : ""}
        ${settings.rowSync ? `if (!($output & 511 * CELL)) record($row + $tick / ${ticksPerRow});` : ""}
        frame();
        $output += 2 * CELL;
      }
    }`);
  return {
    main: resolve(main),
    frame: resolve(program.frame),
    routines: program.routines.map((routine) => ({ ...routine, body: resolve(routine.body) })),
    registers: { $top: top * cell, $output: output * cell, $seed: 1, ...program.registers },
    data: { address, entries },
    output: output * cell,
    sync: syncCells > 0 ? afterLines * cell : undefined,
    cells,
  };
}
