import type { Chooser } from "../search.ts";
import type { Program } from "./code.ts";
import { type Dialect, toDigits } from "./dialect.ts";
import type { Surroundings } from "./helpers.ts";
import { buildInterpreter, type Format, type Interpreter } from "./interpreter.ts";
import type { Operation, Routing } from "./lower.ts";
import { type Need, needsOf } from "./needs.ts";
import { type Kind, lineFormat } from "./operations.ts";

type Formats = ReadonlyMap<Kind, Format>;

const repeat = (entries: number[], times: number): number[] => Array.from({ length: times }, () => entries).flat();

/**
 * Where an operand stands in its voice's bytecode, which is also where its port lies in the voice's memory. For one
 * that is not stored it gives the place of the end marker, whose port nothing reads.
 */
function offsetOf(operations: Operation[], formats: Formats, target?: Operation, name?: string): number {
  let offset = 0;
  for (const operation of operations) {
    offset++;
    for (const field of formats.get(operation.kind)!.fields) {
      if (operation === target && field.name === name) return offset;
      offset += field.digits;
    }
  }
  return offset;
}

/** The most entries that one voice takes. */
export const longestVoice = (routings: Routing[], formats: Formats): number =>
  Math.max(0, ...routings.map(({ operations }) => offsetOf(operations, formats) + 1));

/** Each voice's operations and a 0. An instrument is written out for each of its voices: a repeat costs the least. */
export function encodeVoices(routings: Routing[], formats: Formats, dialect: Dialect): number[] {
  const encode = ({ kind, stereo, operands, target }: Operation): number[] => {
    const { opcode, fields } = formats.get(kind)!;
    const offset = target && offsetOf(routings[target.part]!.operations, formats, target.operation, target.name);
    const values = fields.flatMap(({ name, digits, bias }) =>
      toDigits(((name === "offset" ? offset : operands[name]) ?? 0) + bias, digits, dialect),
    );
    return [opcode + (stereo ? dialect.stereoBit : 0), ...values];
  };
  return routings.flatMap(({ voices, operations }) => repeat([...operations.flatMap(encode), 0], voices));
}

/** A patch as bytecode, with an interpreter for just that. */
export function buildBytecode(routings: Routing[], around: Surroundings, dialect: Dialect, choose: Chooser): Program {
  const needs = needsOf(routings);
  // A send's offset is known only once the formats are, and they depend on how large it can be.
  const withOffsetsUpTo = (most: number): Interpreter => {
    const send = needs.get("send");
    const values = (name: string) => (name === "offset" ? [0, most] : send!.values(name));
    return buildInterpreter(send ? new Map(needs).set("send", { ...send, values }) : needs, around, dialect, choose);
  };
  const narrow = withOffsetsUpTo(1);
  const longest = longestVoice(routings, narrow.formats);
  const { frame, routines, formats } = longest <= dialect.radix ? narrow : withOffsetsUpTo(2 * longest);
  const entries = routings.length > 0 ? encodeVoices(routings, formats, dialect) : [0];
  return { frame, routines, registers: {}, entries, portCells: longestVoice(routings, formats) };
}

/** The lengths of the delay lines in the order that they run, with a 0 after those of each channel. */
export function encodeLines(
  routings: Routing[],
  need: Need | undefined,
  dialect: Dialect,
): { entries: number[]; count: number; digits: number } {
  const { bias, digits } = need ? lineFormat(need, dialect) : { bias: 0, digits: 1 };
  const linesOf = ({ lines, stereo }: Operation): number[] => {
    const channels = stereo ? [lines.slice(0, lines.length / 2), lines.slice(lines.length / 2)] : [lines];
    return lines.length > 0 ? channels.flatMap((lengths) => [...lengths.map((length) => length + bias), 0]) : [];
  };
  const all = routings.flatMap(({ voices, operations }) => repeat(operations.flatMap(linesOf), voices));
  return { entries: all.flatMap((length) => toDigits(length, digits, dialect)), count: all.length, digits };
}
