import fc from "fast-check";
import { type Song, SongError, UNITS, type Unit } from "../../src/song/index.ts";

/** Laid out as Sointu saves a song. Tests name its lines. */
export const SONG = `bpm: 126
rowsperbeat: 4
score:
    tracks:
        - numvoices: 2
          order: [0, 1]
          patterns: [[57, 1, 64, 0], [60, 1, 1, 0]]
    rowsperpattern: 4
    length: 2
patch:
    - name: Flûte “douce”
      numvoices: 2
      units:
        - type: envelope
          id: 1
          parameters: {attack: 40, decay: 70, gain: 120, release: 66, stereo: 0, sustain: 50}
        - type: send
          parameters: {amount: 80, port: 3, sendpop: 0, stereo: 0, target: 2, voice: 0}
        - type: oscillator
          id: 2
          parameters: {color: 30, detune: 64, gain: 90, shape: 64, stereo: 0, transpose: 64, type: 1}
        - type: mulp
          parameters: {stereo: 0}
        - type: pan
          parameters: {panning: 60, stereo: 0}
        - type: outaux
          parameters: {auxgain: 40, outgain: 90, stereo: 1}
    - name: Echo
      numvoices: 1
      units:
        - type: in
          parameters: {channel: 2, stereo: 1}
        - type: delay
          parameters: {damp: 20, dry: 0, feedback: 70, notetracking: 2, pregain: 90, stereo: 1}
          varargs: [24, 36]
        - type: out
          parameters: {gain: 100, stereo: 1}
`;

export function edited(from: string | RegExp, to: string, text = SONG) {
  const result = text.replace(from, to);
  if (result === text) throw new Error(`the fixture has no ${from}`);
  return result;
}

export const unit = (type: string, parameters = {}, more: Partial<Unit> = {}): Unit => ({ type, parameters, ...more });
export const instrument = (numVoices: number, ...units: Unit[]) => ({ numVoices, units });

export function failure(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof SongError) return error;
    throw error;
  }
  throw new Error("it did not fail");
}

const AWKWARD = [
  "true",
  "No",
  "null",
  "~",
  "808",
  "1.10",
  "0x1f",
  "1e3",
  "2020-01-01",
  "<<",
  "- a",
  "a: b",
  "a #b",
  "808 kick",
];
const PIECES = [..."ab1 \n\t#:-,[]{}'\"\\|>&*!%@é€\r\0\x7f\x85\xa0\u2028\ufeff😀", "\ud800"];
const text = fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1 }));
const json = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(text, fc.integer(), fc.boolean(), fc.constantFrom(null, 0.5, 1e21, 1e-7, "")),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(text, tie("value"), { maxKeys: 3, noNullPrototype: true }),
  ),
})).value;
const unknownKey = fc.constantFrom("author", "Year", "x y", "__proto__", "true", "7");
const unknown = fc.dictionary(unknownKey, json, { minKeys: 1, maxKeys: 2, noNullPrototype: true });
const record = <T>(required: object, optional: object) =>
  fc.record(
    { ...required, ...optional, unknown },
    { requiredKeys: Object.keys(required) as never[], noNullPrototype: true },
  ) as fc.Arbitrary<T>;
const count = fc.integer({ min: 1, max: 9 });
const list = <T>(item: fc.Arbitrary<T>, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });

const anyUnit = record(
  {
    type: fc.constantFrom("", ...Object.keys(UNITS)),
    parameters: fc.dictionary(fc.constantFrom("stereo", "gain", "target", "odd one"), fc.integer(), {
      noNullPrototype: true,
    }),
  },
  { id: count, varargs: list(fc.nat(), 1), disabled: fc.constant(true), comment: text },
);
const anyTrack = record(
  { numVoices: count, order: list(fc.integer({ min: -1, max: 4 })), patterns: list(list(fc.nat(255))) },
  { effect: fc.constant(true) },
);

/** Songs as the reader gives them, whether or not they play. */
export const anySong = record<Song>(
  {
    bpm: fc.integer({ min: 1, max: 999 }),
    rowsPerBeat: count,
    score: record({ rowsPerPattern: count, length: count, tracks: list(anyTrack) }, {}),
    patch: list(
      record({ numVoices: count, units: list(anyUnit) }, { name: text, comment: text, mute: fc.constant(true) }),
    ),
  },
  {},
);

/** `text` with a few stretches dropped, doubled or replaced by what matters to YAML. */
export function mutationsOf(text: string) {
  const insert = fc.constantFrom(
    "",
    "",
    " ",
    "  ",
    "\n",
    "- ",
    ": ",
    " #",
    "0",
    "-",
    ".5",
    "[",
    "]",
    "{",
    "}",
    ",",
    "'",
    '"',
    "&a ",
    "*a",
    "null",
    "X",
    "\t",
    "|\n",
  );
  const change = fc.tuple(fc.nat(text.length), fc.constantFrom(0, 0, 1, 1, 2, 4, 30), insert);
  return fc
    .array(fc.noBias(change), { minLength: 1, maxLength: 3 })
    .map((changes) =>
      changes.reduce((result, [at, length, added]) => result.slice(0, at) + added + result.slice(at + length), text),
    );
}
