import { fileError, setSource } from "../problems.ts";
import { decodeText } from "../text.ts";
import type { Instrument, SongFile, Unit } from "../types.ts";
import { unitDefinition } from "../units.ts";
import { SEND, SEND_PORTS, SLOT_READERS } from "./fourklang-units.ts";

const TAG_BYTES = 4;
const POLYPHONY_BYTES = 4;
const NAME_BYTES = 64;
const STACK_BYTES = 1024;
const INSTRUMENTS = 16;
const INSTRUMENT_FILE_BYTES = TAG_BYTES + NAME_BYTES + STACK_BYTES;
const PATCH_STACKS_START = TAG_BYTES + POLYPHONY_BYTES + INSTRUMENTS * NAME_BYTES;
const PATCH_FILE_BYTES = PATCH_STACKS_START + (INSTRUMENTS + 1) * STACK_BYTES;
const OWN_STACK = 255;

interface Slot {
  type: number;
  values: Uint8Array;
  units: Unit[];
}

const tagOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, TAG_BYTES));

export function isFourklang(bytes: Uint8Array): boolean {
  return /^4k\d\d$/.test(tagOf(bytes));
}

function readName(bytes: Uint8Array, start: number): string {
  const field = bytes.subarray(start, start + NAME_BYTES);
  return decodeText(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
}

function readStack(bytes: Uint8Array, start: number, version: number): Slot[] {
  const slotBytes = version >= 14 ? 16 : 32;
  return Array.from({ length: STACK_BYTES / slotBytes }, (_, index) => {
    const at = start + index * slotBytes;
    const [type, values] = [bytes[at]!, bytes.subarray(at + 1, at + slotBytes)];
    return { type, values, units: SLOT_READERS[type]?.(values, version) ?? [] };
  });
}

/** Gives every unit an id and aims the sends. One to a stack that the file does not hold keeps no target. */
function connect(stacks: Slot[][]): void {
  let lastId = 0;
  for (const unit of stacks.flat().flatMap(({ units }) => units)) unit.id = ++lastId;
  for (const own of stacks) {
    for (const { values, units } of own.filter(({ type }) => type === SEND)) {
      const [, , stack, slot, parameter, targetType] = values;
      const candidates = (stack === OWN_STACK ? own : stacks[stack!])?.[slot!]?.units ?? [];
      const portName = SEND_PORTS[targetType!]?.[parameter!] ?? "";
      const portIn = (unit: Unit): number => unitDefinition(unit.type)!.ports.indexOf(portName);
      const target = candidates.find((unit) => portIn(unit) >= 0) ?? candidates[0];
      if (target) Object.assign(units[0]!.parameters, { target: target.id, port: Math.max(0, portIn(target)) });
    }
  }
}

function toInstrument(name: string, stack: Slot[]): Instrument {
  return { ...(name ? { name } : {}), numVoices: 1, units: stack.flatMap(({ units }) => units) };
}

function readInstrumentFile(bytes: Uint8Array, version: number): Instrument {
  const stack = readStack(bytes, TAG_BYTES + NAME_BYTES, version);
  connect([stack]);
  return toInstrument(readName(bytes, TAG_BYTES), stack);
}

function readPatchFile(bytes: Uint8Array, version: number): Instrument[] {
  const stacks = Array.from({ length: INSTRUMENTS + 1 }, (_, index) =>
    readStack(bytes, PATCH_STACKS_START + index * STACK_BYTES, version),
  );
  connect(stacks);
  const nameOf = (index: number): string =>
    index < INSTRUMENTS ? readName(bytes, TAG_BYTES + POLYPHONY_BYTES + index * NAME_BYTES) : "Global";
  return stacks.map((stack, index) => toInstrument(nameOf(index), stack)).filter(({ units }) => units.length > 0);
}

/** Reads a `.4ki` or a `.4kp`, which open with the same tag. */
export function readFourklang(bytes: Uint8Array, name: string | undefined): SongFile {
  const version = Number(tagOf(bytes).slice(2));
  if (version < 11 || version > 14) {
    throw fileError(`the 4klang version is ${tagOf(bytes)}, but only 4k11 to 4k14 can be read`, name);
  }
  // Where an instrument has the letters of its name, a patch has a small 32-bit number.
  const hasPolyphony = bytes[4]! > 0 && bytes[4]! < 32 && bytes.subarray(5, 8).every((byte) => byte === 0);
  const kind = hasPolyphony || bytes.length >= PATCH_FILE_BYTES ? "patch" : "instrument";
  const size = kind === "patch" ? PATCH_FILE_BYTES : INSTRUMENT_FILE_BYTES;
  if (bytes.length < size) {
    throw fileError(`the file is cut off: a 4klang ${kind} has ${size} bytes, but this has ${bytes.length}`, name);
  }
  const source = { name, lineOf: () => undefined };
  if (kind === "patch") {
    const patch = readPatchFile(bytes, version);
    setSource(patch, source);
    return { kind, format: "4klang", patch };
  }
  const instrument = readInstrumentFile(bytes, version);
  setSource(instrument, source);
  return { kind, format: "4klang", instrument };
}
