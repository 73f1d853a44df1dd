import { BUFFER_BYTES } from "../../signal/memory-map.ts";
import type { Layout } from "../../signal/passes/layout.ts";
import type { Chooser } from "../search.ts";

/** What a word of the engine's records points at, as far as its value tells. */
const KIND = { plain: 0, repeat: 1, ahead: 2, awake: 3, value: 4, behind: 5, buffer: 6 } as const;
const PLACES = 64;

/** The decoder remembers the last number of each kind at each place in a record. */
export const HISTORY_BYTES: number = 4 * PLACES * Object.keys(KIND).length;

export interface Packing {
  bytes: number[];
  /** Code that restores the words at TABLES from the bytes at PACKED, given zeros at HISTORY. */
  unpack: string;
}

/** The kind of a word that stands at `here`, and the small number that it comes down to. */
function classify(word: number, previous: number, here: number, layout: Layout): [kind: number, number: number] {
  const buffer = (word - layout.buffers) / BUFFER_BYTES;
  if (word % 4 !== 0 || word < layout.awake.start) return [KIND.plain, word];
  if (word === previous) return [KIND.repeat, 0];
  if (word > here && word < here + 4096) return [KIND.ahead, (word - here) / 4];
  if (word >= layout.tables && word <= here) return [KIND.behind, word / 4];
  if (word < layout.awake.end) return [KIND.awake, word / 4];
  if (word < layout.valuesEnd) return [KIND.value, word / 4];
  return Number.isInteger(buffer) && buffer >= 0 ? [KIND.buffer, buffer] : [KIND.plain, word];
}

/** Seven bits a byte, with the sign in the lowest bit. */
function toVarint(difference: number): number[] {
  const bytes: number[] = [];
  let rest = ((difference << 1) ^ (difference >> 31)) >>> 0;
  for (; rest > 127; rest >>>= 7) bytes.push((rest & 127) | 128);
  return [...bytes, rest];
}

/**
 * The engine's records are mostly addresses that grow steadily from one voice's task to the next. Each is stored as its
 * kind, and as its difference from the last of that kind: at the same place in a record, or anywhere.
 */
export function packWords(words: readonly number[], layout: Layout, choose: Chooser): Packing {
  const bitsFor = (question: string, kinds: (keyof typeof KIND)[]): number =>
    kinds.reduce((bits, name) => bits | (choose.flag(`${name} ${question}`) ? 0 : 1 << KIND[name]), 0);
  const byPlace = bitsFor("at any place", ["value", "behind", "buffer"]);
  const relative = bitsFor("as it is", ["awake", "value", "behind", "buffer"]);
  const history = new Int32Array(HISTORY_BYTES / 4);
  const kinds: number[] = [];
  const streams = Object.values(KIND).map((): number[] => []);
  let place = 0;
  for (const [index, word] of words.entries()) {
    const [kind, number] = classify(word, index > 0 ? words[index - 1]! : -1, layout.tables + 4 * index, layout);
    place = kind === KIND.ahead ? 0 : (place + 1) % PLACES;
    const slot = kind * PLACES + place * ((byPlace >> kind) & 1);
    kinds.push(kind);
    streams[kind]!.push(...toVarint(number - history[slot]! * ((relative >> kind) & 1)));
    history[slot] = number;
  }
  const starts = streams.map((_, kind) => kinds.length + streams.slice(0, kind).flat().length);
  // The `repeat` kind has no use for places, which leaves room for where each stream has been read to.
  const cursor = (kind: string | number): string => `words[${kind} * 4 + HISTORY + ${4 * (KIND.repeat * PLACES + 1)}]`;
  const unpack = `
    ${starts.map((start, kind) => `${cursor(kind)} = PACKED + ${start};`).join(" ")}
    for ($index = 0; $index < ${words.length}; $index++) {
      $kind = bytes[$index + PACKED];
      $number = 0;
      repeat ($shift = 0; $byte > 127; $shift += 7) {
        $byte = bytes[${cursor("$kind")}];
        ${cursor("$kind")} += 1;
        $number += ($byte & 127) << $shift;
      }
      $place = $kind == ${KIND.ahead} ? 0 : ($place + 1) % ${PLACES};
      $slot = ($kind * ${PLACES} + $place * (${byPlace} >> $kind & 1)) * 4 + HISTORY;
      $number = (($number >> 1 & 2147483647) ^ -($number & 1)) + words[$slot] * (${relative} >> $kind & 1);
      words[$slot] = $number;
      $word = $kind == ${KIND.plain} ? $number
        : $kind == ${KIND.repeat} ? $word
        : $kind == ${KIND.ahead} ? ($number + $index) * 4 + TABLES
        : $kind == ${KIND.buffer} ? $number * ${BUFFER_BYTES} + ${layout.buffers}
        : $number * 4;
      words[$index * 4 + TABLES] = $word;
    }`;
  return { bytes: [kinds, ...streams].flat(), unpack };
}
