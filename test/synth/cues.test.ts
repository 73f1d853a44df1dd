import { expect, it } from "vitest";
import { ticksPerRow } from "../../src/song/wiring.ts";
import { CUE, NOTE_OFF, recordCues } from "../../src/synth/cues.ts";
import { estimateWorkload } from "../../src/synth/fast/workload.ts";
import { instrument, out, songOf, unit } from "../support/songs.ts";

const gated = (voices = 1) => [instrument([unit("envelope", { attack: 0, sustain: 128, release: 0 }), out()], voices)];

it("lists each note and each release once, up to the frame given", () => {
  const song = songOf(gated(), [[0, 60, 1, 0, 0, 62, 64, 65]]);
  const row = ticksPerRow(song);
  const cues = recordCues(song, 7 * row);
  const listed = Array.from({ length: cues.length / CUE.words }, (_, index) => [
    cues[CUE.words * index + CUE.frame] / row,
    cues[CUE.words * index + CUE.note],
  ]);
  expect(listed).toEqual([
    [1, 60],
    [3, NOTE_OFF],
    [5, 62],
    [6, NOTE_OFF],
    [6, 64],
  ]);
});

it("tells from thousands of cues how much of the time an envelope is awake", () => {
  const song = songOf(gated(), [Array.from({ length: 8000 }, (_, row) => [60, 0, 1, 1][row % 4])]);
  const frames = 8000 * ticksPerRow(song);
  const { awakeShare } = estimateWorkload(song.patch, recordCues(song, frames), frames);
  const envelope = { kind: "rest", rings: [], members: [{ origin: { instrument: 0, unit: 0 } }] };
  expect(awakeShare({ ...envelope, group: { index: 0 } })).toBeCloseTo(0.25, 2);
  expect(awakeShare({ ...envelope, group: { index: 1 } })).toBe(0);
});
