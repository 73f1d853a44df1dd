import { LIMITS } from "../limits.ts";
import { fileError, quote } from "../problems.ts";
import { decodeText } from "../text.ts";
import type { ImportOptions } from "./timeline.ts";

export interface CeolInstrument {
  /** 0 to 127 are in General MIDI's order. Then come the voices of the SiON synthesizer, and from 363 the kits. */
  voice: number;
  /** 0 melodic, 1 simple drums, 2 SiON drums, 3 MIDI drums. */
  kit: number;
  colour: number;
  /** From 0 to 128, which is open. */
  cutoff: number;
  /** From 0 to 9. */
  resonance: number;
  /** From 0 to 256. */
  volume: number;
}

export interface CeolNote {
  /** A MIDI note, or a drum's place in its kit. */
  pitch: number;
  /** In steps, which are sixteenths. */
  length: number;
  start: number;
}

export interface CeolPattern {
  key: number;
  scale: number;
  instrument: number;
  colour: number;
  notes: CeolNote[];
  /** For each of 16 steps, what replaces the instrument's levels. */
  automation: Pick<CeolInstrument, "volume" | "cutoff" | "resonance">[] | undefined;
}

/** A Bosca Ceoil song as its file has it. */
export interface Ceol {
  version: number;
  /** From -10 to 10. */
  swing: number;
  /** 0 delay, 1 chorus, 2 reverb, 3 distortion, 4 low boost, 5 compressor, 6 high-pass. */
  effect: number;
  /** From 0 to 100. The effect is off at 5 or less. */
  effectAmount: number;
  bpm: number;
  stepsPerPattern: number;
  stepsPerBar: number;
  instruments: CeolInstrument[];
  patterns: CeolPattern[];
  loopStart: number;
  /** The row after the loop. */
  loopEnd: number;
  /** Eight patterns to a row, -1 for none. */
  rows: number[][];
}

const AUTOMATION_STEPS = 16;
const PATTERNS_PER_ROW = 8;

class Numbers {
  readonly #words: string[];
  readonly #file: string | undefined;
  #next = 0;

  constructor(text: string, file: string | undefined) {
    this.#words = text.trim().split(",");
    if (this.#words.at(-1) === "") this.#words.pop();
    this.#file = file;
  }

  take(what: string, min = -Infinity, max = Infinity): number {
    const word = this.#words[this.#next++]?.trim();
    if (word === undefined) throw fileError(`the file is cut off: it ends before ${what}`, this.#file);
    const value = /^-?\d{1,10}$/.test(word) ? Number(word) : Number.NaN;
    if (value >= min && value <= max) return value;
    const wanted = Number.isNaN(value)
      ? "a whole number"
      : max === Infinity
        ? `${min} or more`
        : `from ${min} to ${max}`;
    throw fileError(`value ${this.#next}, ${what}, is ${quote(word)} but must be ${wanted}`, this.#file);
  }

  /** Grows an item at a time, so a count that is not true runs into the end of the file. */
  list<Item>(count: number, read: (number: number) => Item): Item[] {
    const items: Item[] = [];
    while (items.length < count) items.push(read(items.length + 1));
    return items;
  }
}

function readInstrument(numbers: Numbers, place: string, version: number): CeolInstrument {
  const take = (field: string) => numbers.take(`the ${field} of ${place}`);
  return {
    voice: take("voice"),
    kit: take("kit"),
    colour: take("colour"),
    cutoff: take("cutoff"),
    resonance: take("resonance"),
    volume: version >= 2 ? take("volume") : 256,
  };
}

function readPattern(numbers: Numbers, place: string): CeolPattern {
  const take = (field: string, min?: number, max?: number) => numbers.take(`the ${field} of ${place}`, min, max);
  const readNote = (): CeolNote => {
    const [pitch, length, start] = numbers.list(4, () => take("notes"));
    return { pitch: pitch!, length: length!, start: start! };
  };
  const readLevels = () => ({ volume: take("automation"), cutoff: take("automation"), resonance: take("automation") });
  return {
    key: take("key"),
    scale: take("scale"),
    instrument: take("instrument"),
    colour: take("colour"),
    notes: numbers.list(take("note count", 0), readNote),
    automation: take("automation flag", 0, 1) === 1 ? numbers.list(AUTOMATION_STEPS, readLevels) : undefined,
  };
}

/**
 * Reads a Bosca Ceoil file of version 1, 2 or 3.
 * @throws SongError
 */
export function readCeol(input: Uint8Array | string, { name }: ImportOptions = {}): Ceol {
  if (input.length > LIMITS.fileBytes) throw fileError(`the file is larger than ${LIMITS.fileBytes} bytes`, name);
  const numbers = new Numbers(decodeText(input), name);
  const version = numbers.take("the version", 1, 3);
  const header = {
    version,
    swing: version >= 2 ? numbers.take("the swing", -10, 10) : 0,
    effect: version >= 3 ? numbers.take("the effect") : 0,
    effectAmount: version >= 3 ? numbers.take("the amount of the effect") : 0,
    bpm: numbers.take("the tempo", 1),
    stepsPerPattern: numbers.take("the steps of a pattern", 1, 256),
    stepsPerBar: numbers.take("the steps of a bar"),
  };
  const instruments = numbers.list(numbers.take("the instrument count", 0), (number) =>
    readInstrument(numbers, `instrument ${number}`, version),
  );
  const patterns = numbers.list(numbers.take("the pattern count", 0), (number) =>
    readPattern(numbers, `pattern ${number}`),
  );
  const rowCount = numbers.take("the row count", 0);
  const loop = { loopStart: numbers.take("the start of the loop"), loopEnd: numbers.take("the end of the loop") };
  const rows = numbers.list(rowCount, (row) =>
    numbers.list(PATTERNS_PER_ROW, () => numbers.take(`a pattern of row ${row}`, -1)),
  );
  return { ...header, instruments, patterns, ...loop, rows };
}
