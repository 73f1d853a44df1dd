import { describe, expect, it } from "vitest";
import {
  assertPlayable,
  assertValidPatch,
  checkInstrument,
  checkPatch,
  checkSong,
  formatProblem,
  readSong,
} from "../../src/song/index.ts";
import { edited, failure, instrument, SONG, unit } from "./fixtures.ts";

describe("checking", () => {
  it("finds nothing in a tidy song", () => {
    expect(checkSong(readSong(SONG))).toEqual([]);
  });

  it.each<[string, string, number, RegExp]>([
    ["        - type: pan", "        - id: 9\n        - type: pan", 24, /unit 5: the unit has no type/],
    ["panning: 60", "panning: 60, attack: 3, dry: 1", 25, /ignores "attack", "dry", which/],
    ["panning: 60", "paning: 60", 25, /did you mean "panning"/],
    ["panning: 60", "panning: 200", 25, /past its usual limit/],
    ["type: pan", "type: pan\n          id: 1", 25, /id 1 is used twice: unit 1 of instrument 1/],
    ["[60, 1, 1, 0]", "[60]", 7, /track 1: pattern 1 is shorter than 4 rows/],
    ["[60, 1, 1, 0]", "[60, 1, 1, 0, 0]", 7, /longer than 4 rows/],
    ["order: [0, 1]", "order: [0]", 6, /1 position and the song 2; the track holds/],
    ["order: [0, 1]", "order: [0, 1, 1]", 6, /the rest is not played/],
    ["order: [0, 1]", "order: [0, 5]", 6, /missing patterns, which hold: 5/],
    ["stereo: 0, target", "stereo: 1, target", 17, /\(send\): needs 2 signals, but the stack holds 1; it reads 0/],
    ["target: 2", "target: 7", 18, /no enabled unit has the id 7/],
    ["port: 3", "port: 7", 18, /\(oscillator\), has no port 7/],
    ["voice: 0", "voice: 3", 18, /feeds voice 3, but instrument 1 has 2 voices/],
    ["[24, 36]", "[24]", 35, /one time for two channels, so it is skipped/],
    ["[24, 36]", "[24, 36, 48]", 35, /the last is unused/],
    ["channel: 2", "channel: 4", 26, /no in unit reads bus 2/],
    ["rowsperbeat", "rowperbeat", 2, /did you mean "rowsperbeat"/],
  ])("warns, and plays, when %j becomes %j", (from, to, line, expected) => {
    const song = readSong(edited(from, to));
    assertPlayable(song);
    const problems = checkSong(song);
    expect(problems).toMatchObject([{ severity: "warning", line }]);
    expect(formatProblem(problems[0])).toMatch(expected);
  });

  it("lets an instrument leave signals to the next, counting every voice", () => {
    const mixer = instrument(1, unit("addp"), unit("out"));
    expect(checkPatch([instrument(2, unit("noise")), mixer])).toEqual([]);
    expect(checkPatch([instrument(3, unit("noise")), mixer])).toMatchObject([
      { severity: "error", instrument: 0, unit: 0 },
    ]);
    expect(checkInstrument(instrument(1, unit("noise")))).toMatchObject([{ severity: "warning" }]);
  });

  it("allows reading four deep beneath the stack, and no deeper", () => {
    const dip = (depth: number) => [
      instrument(1, ...Array(depth).fill(unit("pop")), ...Array(depth).fill(unit("noise"))),
    ];
    expect(checkPatch(dip(4)).map(({ severity }) => severity)).toEqual(Array(4).fill("warning"));
    expect(failure(() => assertValidPatch(dip(5))).message).toMatch(/more is popped than pushed/);
  });

  it("takes fractional knobs but not NaN, and skips disabled units", () => {
    const patchWith = (gain: number) => [
      instrument(1, unit("noise", { gain }), unit("what", {}, { disabled: true }), unit("pop")),
    ];
    assertValidPatch(patchWith(10.5));
    expect(failure(() => assertValidPatch(patchWith(Number.NaN))).message).toBe(
      "instrument 1, unit 1 (noise): gain is NaN, but must be from 0 to 128",
    );
  });

  it("keeps terminal controls in names out of messages", () => {
    const [problem] = checkPatch([{ ...instrument(1, unit("\x1b[2J")), name: "a\n\x9b" }]);
    expect(formatProblem(problem)).toMatch(/^[ -~]+$/);
  });
});
