import { readFileSync } from "node:fs";
import fc from "fast-check";
import { importCeol, readCeol } from "timbrel/song";
import { renderSong } from "timbrel/synth";
import { describe, expect, it } from "vitest";
import { drain } from "../audio-files/support.ts";
import { damaged } from "../support/damage.ts";
import { describeWith, sharedPath } from "../support/needs.ts";
import { expectSongOrClearError, heardNotes } from "./support.ts";

/** Steps of 0.125 s. A sine plays A, then E past the end of its row; the simple kit has two notes that never sound. */
function ceol({ swing = 0, effect = 0, amount = 0, cutoff = 128, volume = 256, loopEnd = 2 } = {}) {
  const instruments = [2, [131, 0, 0, cutoff, 0, volume], [363, 1, 0, 128, 0, 256]];
  const tune = [0, 0, 0, 0, 2, [69, 2, 0, 0], [76, 3, 3, 0], 0];
  const drums = [0, 0, 1, 0, 4, [0, 1, 0, 0], [6, 1, 1, 0], [8, 1, 2, 0], [3, 1, 4, 0], 0];
  const rows = [2, 0, loopEnd, [0, ...new Array(7).fill(-1)], [-1, 1, ...new Array(6).fill(-1)]];
  return `${[3, swing, effect, amount, 120, 4, 4, instruments, 2, tune, drums, rows].flat(2).join()},`;
}

describeWith(["../shared"], "the reference Bosca Ceoil songs", () => {
  const { files } = JSON.parse(readFileSync(sharedPath("reference/audio/ceol/expected.json"), "utf8"));

  it.each(files)("$file gives its recorded values", ({ file, integers: _, seconds, ...expected }) => {
    const bytes = readFileSync(sharedPath("reference/audio/ceol", file));
    const read = readCeol(bytes);
    const patterns = read.patterns.map(({ notes, automation, ...rest }) => ({
      ...rest,
      noteCount: notes.length,
      firstNote: notes[0] ? [notes[0].pitch, notes[0].length, notes[0].start] : null,
      automation: automation?.map(({ volume, cutoff, resonance }) => [volume, cutoff, resonance]),
    }));
    expect({ ...read, patterns }).toEqual(expected);
    const { song } = importCeol(bytes);
    expect((60 * song.score.length * song.score.rowsPerPattern) / song.rowsPerBeat / song.bpm).toBeCloseTo(seconds, 5);
    const arranged = expected.rows.flat().reduce((sum, index) => sum + (expected.patterns[index]?.noteCount ?? 0), 0);
    expect(heardNotes(song)).toHaveLength(arranged);
  });
});

describe("importing Bosca Ceoil", () => {
  const peakOf = (options) =>
    drain(renderSong(importCeol(ceol(options)).song, { from: 0.1, to: 0.2 })).reduce(
      (peak, sample) => Math.max(peak, sample),
      0,
    );

  it("places notes and drums, and lets a note ring past its row", () => {
    expect(heardNotes(importCeol(ceol()).song)).toMatchObject([
      { instrument: "Chip sine", key: 69, start: 0, end: 0.25 },
      { instrument: "Chip sine", key: 76, start: 0.375, end: 0.75 },
      { instrument: "Kick", start: 0.5 },
      { instrument: "Closed hat", start: 0.625 },
    ]);
  });

  it.each([5, -5])("swings by %i", (swing) => {
    const starts = heardNotes(importCeol(ceol({ swing })).song).map(({ start }) => start);
    for (const [index, step] of [0, 3 + 0.08 * swing, 4, 5 + 0.08 * swing].entries()) {
      expect(Math.abs(starts[index] - step / 8)).toBeLessThan(0.012);
    }
  });

  it("has a preset for every voice and drum", () => {
    const pitches = Array.from({ length: 61 }, (_, pitch) => [pitch, 1, pitch, 0]);
    const alone = (voice, kit, notes) => [
      3,
      0,
      0,
      0,
      120,
      64,
      4,
      1,
      voice,
      kit,
      0,
      128,
      0,
      256,
      1,
      0,
      0,
      0,
      0,
      notes.length,
      notes,
      0,
      1,
      0,
      1,
      0,
      new Array(7).fill(-1),
    ];
    const count = (voice, kit, notes) => heardNotes(importCeol(alone(voice, kit, notes).flat(2).join()).song).length;
    expect([1, 2, 3].map((kit) => count(362 + kit, kit, pitches))).toEqual([8, 38, 61]);
    for (let voice = 128; voice < 363; voice++) expect(count(voice, 0, [pitches[60]])).toBe(1);
  });

  it("carries volume, filter and effect into the sound", () => {
    const plain = peakOf({});
    expect(plain).toBeGreaterThan(0.02);
    expect(peakOf({ volume: 128 }) / plain).toBeCloseTo(0.5, 1);
    expect(peakOf({ volume: 0 })).toBe(0);
    expect(peakOf({ cutoff: 12 })).toBeLessThan(plain / 5);
    expect(peakOf({ effect: 6, amount: 100 })).toBeLessThan(plain / 5);
    expect(peakOf({ effect: 6, amount: 5 })).toBe(plain);
    expect(peakOf({ effect: 3, amount: 50 })).toBeGreaterThan(1.5 * plain);
  });

  it("says what it could not carry over", () => {
    expect(importCeol(ceol({ effect: 1, amount: 50, loopEnd: 1 })).losses.slice(1)).toEqual([
      "the chorus is left out",
      "the loop of rows 1 to 1 is left out: all rows play once",
    ]);
  });

  it("reads the file however it was saved", () => {
    const text = ceol();
    const copies = [text.slice(0, -1), `\ufeff${text}\r\n`, text.replaceAll(",", ", \n")].map((copy) =>
      Buffer.from(copy),
    );
    for (const bytes of [...copies, Buffer.from(`\ufeff${text}`, "utf16le")])
      expect(readCeol(bytes)).toEqual(readCeol(text));
  });

  it.each([
    ["", "a.ceol: the file is cut off: it ends before the version"],
    ["4,0,", 'value 1, the version, is "4" but must be from 1 to 3'],
    ["3,0,0,0,fast,", 'value 5, the tempo, is "fast" but must be a whole number'],
    ["3,0,0,0,120,16,4,999999999,1,0,0,", "it ends before the cutoff of instrument 1"],
  ])("refuses %j", (text, message) => {
    expect(() => importCeol(text, { name: "a.ceol" })).toThrow(message);
  });

  it("gives a playable song or a clear error for a cut or mutated file", () => {
    const characters = fc.constantFrom(...Buffer.from("01234567899,-x"));
    const files = damaged(Buffer.from(ceol({ swing: 2, effect: 2, amount: 40 })), characters);
    fc.assert(
      fc.property(files, (bytes) => expectSongOrClearError(() => importCeol(bytes))),
      { seed: 4, numRuns: 800 },
    );
  });
});
