import { assertValidPatch } from "../../song/check.ts";
import type { Patch } from "../../song/types.ts";
import { ExportError, nameInstrument } from "../back-end.ts";
import { stackUseOf } from "../plan/hazards.ts";
import { partsOf } from "../plan/plan.ts";
import { simplifyParts } from "../plan/simplify.ts";
import { fold } from "../script/fold.ts";
import { parse } from "../script/parse.ts";
import { type Routine, substitute, type Tree } from "../script/tree.ts";
import { firstAnswers } from "../search.ts";
import { encodeLines, encodeVoices, longestVoice } from "./bytecode.ts";
import { STATE_CELLS } from "./code.ts";
import { type Dialect, readDigits, toDigits, WASM } from "./dialect.ts";
import { routine } from "./helpers.ts";
import { buildInterpreter, type Interpreter } from "./interpreter.ts";
import { lower } from "./lower.ts";
import type { Need, Needs } from "./needs.ts";
import { type Kind, OPERATIONS } from "./operations.ts";
import { embedSamples, LEAD_IN } from "./samples.ts";

/** What a library has room for. A delay takes a line more for each of its channels. */
export const LIBRARY_LIMITS = {
  voices: 255,
  lines: 511,
  stackDepth: 100,
  patchBytes: 4_194_304,
  frames: 65536,
} as const;

/** The first byte of an encoded patch. It changes whenever the meaning of the others does. */
const VERSION = 1;
/** After the version: the number of voices, and four bytes each for the lines and the offsets of code and samples. */
const HEADER = { voices: 1, lines: 2, code: 6, samples: 10, size: 14 };

// In cells.
const TOP = 120;
const LINES = 128;
const HELD = 8000;
const BLOCK = 8192;
const OUTPUT = BLOCK * (LIBRARY_LIMITS.voices + 1);
const PATCH = OUTPUT + 2 * LIBRARY_LIMITS.frames;
const RINGS = PATCH + LIBRARY_LIMITS.patchBytes / 4;
const RING = 65536;

/** The JavaScript library reads the same bytes as the WebAssembly one. */
export const LIBRARY_JAVASCRIPT: Dialect = { isWasm: false, cell: 1, radix: 256, stereoBit: WASM.stereoBit };

const RANGES: Record<string, number[]> = {
  wave: [0, 1, 2, 3, 4],
  bandpass: [-1, 1],
  highpass: [-1, 1],
  ...Object.fromEntries(["steps", "offset", "loopLength"].map((name) => [name, [0, 65535]])),
  ...Object.fromEntries(["start", "loopStart"].map((name) => [name, [0, 2 ** 24 - 1]])),
};

const ANYTHING: Need = {
  mono: true,
  stereo: true,
  values: (operand) => RANGES[operand] ?? [0, 255],
  isModulated: () => true,
  lines: [0, 65535],
};

function interpreterFor(dialect: Dialect): Interpreter {
  const kinds = (Object.keys(OPERATIONS) as Kind[]).filter((kind) => kind !== "sync");
  const needs: Needs = new Map(kinds.map((kind) => [kind, ANYTHING]));
  const ring = `($line - LINES) * ${RING} + ($clock - $back & ${RING - 1}) * CELL + ${RINGS} * CELL`;
  return buildInterpreter(needs, { ring, drainsBuses: false }, dialect, firstAnswers());
}

export interface MachineLibrary {
  /** `frame`, its helpers, and `$load`, `trigger`, `release` and `render`. */
  routines: Routine[];
  registers: Record<string, number>;
  /** Addresses in the dialect's units. */
  patch: number;
  output: number;
  cells: number;
}

export function buildLibrary(dialect: Dialect): MachineLibrary {
  const { cell, isWasm } = dialect;
  const { frame, routines } = interpreterFor(dialect);
  const patch = isWasm ? PATCH * cell : 0;
  const field = (offset: number, digits: number): string => readDigits(String(patch + offset), digits, dialect);
  const voice = `($number + 1) * BLOCK`;
  const exists = `$number >= 0 & $number < ${field(HEADER.voices, 1)}`;
  const load = `
    clear(0, ${OUTPUT} * CELL), clear(${RINGS} * CELL, (${field(HEADER.lines, 4)} + 1) * ${RING} * CELL),
    $seed = 1, bytes[${patch}] == ${VERSION}`;
  const render = `
    $frames = $frames > ${LIBRARY_LIMITS.frames} ? ${LIBRARY_LIMITS.frames} : $frames;
    for ($output = ${OUTPUT} * CELL; $frames > 0; $frames -= 1) {
      clear($output, 2 * CELL);
      clear($top + ${isWasm ? "CELL" : 0}, 4 * CELL);
      if (${field(HEADER.voices, 1)}) frame();
      $clock = $clock + 1 & ${RING - 1};
      $output += 2 * CELL;
    }`;
  const all = [
    ...routines,
    { name: "frame", parameters: [], body: frame, returns: false },
    routine("$load()", load),
    routine(
      "trigger($number, $note)",
      `if (${exists}) (clear(${voice}, HELD), cells[${voice}] = $note, words[${voice} + HELD] = 1)`,
      false,
    ),
    routine("release($number)", `if (${exists}) words[${voice} + HELD] = 0`, false),
    routine("render($frames)", render, false),
  ];
  const addresses = new Map<string, Tree>([
    ...Object.entries({ CELL: cell, HELD: HELD * cell, BLOCK: BLOCK * cell, LINES: LINES * cell, LEAD_IN }),
    ["TIMES", patch + HEADER.size - 4 * (LINES + 1)],
    ["CODE", parse(`${field(HEADER.code, 4)} + ${patch}`)],
    ["SAMPLES", parse(`${field(HEADER.samples, 4)} + ${patch}`)],
    ["END", parse(`(${field(HEADER.voices, 1)} + 1) * ${BLOCK * cell}`)],
  ]);
  return {
    routines: all.map((each) => ({ ...each, body: fold(substitute(each.body, addresses)) })),
    registers: { $top: TOP * cell, $seed: 1, $clock: 0, $tick: 0 },
    patch,
    output: OUTPUT * cell,
    cells: RINGS + RING * (LIBRARY_LIMITS.lines + 1),
  };
}

function assertWithin(count: number, limit: number, what: string, owner = "the patch"): void {
  if (count > limit) throw new ExportError(`${owner} has ${count} ${what}, but the library has room for ${limit}`);
}

export interface EncodePatchOptions {
  /** For delays that follow the tempo. 120 by default. */
  bpm?: number;
  /** The sample bank, of which the words that the patch reads are included. Without it samples are silent. */
  samples?: Int16Array;
}

/**
 * A patch as the bytes that the `js` and `wasm` libraries load.
 * @throws SongError if the patch has errors, and ExportError if it is too large for the libraries.
 */
export function encodePatch(patch: Patch, { bpm = 120, samples }: EncodePatchOptions = {}): Uint8Array<ArrayBuffer> {
  assertValidPatch(patch);
  const parts = simplifyParts(partsOf(patch, bpm));
  for (const part of parts) part.steps = part.steps.filter(({ type }) => type !== "sync");
  const embedded = samples && embedSamples(parts, samples, LEAD_IN);
  const routings = lower(parts, embedded, firstAnswers());
  const { formats } = interpreterFor(WASM);
  const lines = encodeLines(routings, ANYTHING, WASM);
  const voices = parts.reduce((sum, part) => sum + part.voices, 0);
  assertWithin(voices, LIBRARY_LIMITS.voices, "voices");
  assertWithin(lines.count, LIBRARY_LIMITS.lines, "delay lines");
  assertWithin(stackUseOf(parts).deepest, LIBRARY_LIMITS.stackDepth, "signals on the stack");
  for (const [index, routing] of routings.entries()) {
    const cells = longestVoice([routing], formats) + 2 * STATE_CELLS * routing.operations.length;
    assertWithin(cells, HELD, "cells of ports and state", nameInstrument(parts[index]!));
  }
  const code = encodeVoices(routings, formats, WASM);
  const codeAt = HEADER.size + lines.entries.length;
  const header = [VERSION, voices, ...[lines.count, codeAt, codeAt + code.length].flatMap((n) => toDigits(n, 4, WASM))];
  const bytes = Uint8Array.from(header.concat(lines.entries, code, embedded?.entries ?? []));
  assertWithin(bytes.length, LIBRARY_LIMITS.patchBytes, "bytes with its samples");
  return bytes;
}
