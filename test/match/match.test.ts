import { brotliCompressSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { exportSong } from "../../src/export/index.ts";
import { type Match, matchRecording, matchSize, renderNote, soundDistance } from "../../src/match/index.ts";
import { removalsOf } from "../../src/match/variation/removals.ts";
import { checkSong, createUnit, presetInstrument, readSong, writeSong } from "../../src/song/index.ts";
import { ReferenceSynthesizer } from "../../src/synth/index.ts";
import { centsFrom, drum, levelOf, mono, pluck, renderMono } from "./support.ts";

describe("a match of a plucked string", () => {
  const recording = pluck(222);
  const progress = [];
  let match: Match;
  beforeAll(async () => {
    const onProgress = ({ done, distance }) => progress.push({ done, distance });
    match = await matchRecording(mono(recording), { evaluations: 1800, presets: [], maxUnits: 24, onProgress });
  });

  it("comes much nearer than any start, within its budget and its size", () => {
    const nearestStart = Math.min(...progress.filter(({ done }) => done < 0.03).map(({ distance }) => distance));
    expect(match.distance).toBeLessThan(Math.min(0.75 * nearestStart, 3));
    expect(Math.abs(match.evaluations - 1800)).toBeLessThan(150);
    expect(match.instrument.units.length).toBeLessThanOrEqual(24);
  });

  it("is, once saved and played by the reference engine, as near as it says and as loud as the recording", async () => {
    const song = readSong(writeSong(match.song));
    expect(checkSong(song)).toEqual([]);
    const sound = (await renderMono(song, ReferenceSynthesizer)).subarray(0, recording.length);
    expect(soundDistance(recording, sound)).toBeCloseTo(match.distance, 1);
    expect(Math.abs(levelOf(sound) - levelOf(recording))).toBeLessThan(0.5);
  });

  it("is about as large as it says", async () => {
    const compress = (bytes) => brotliCompressSync(bytes).length;
    const { instrument, player } = matchSize(match, compress);
    const { compressedSize } = await exportSong(match.song, { arch: "js", compress });
    expect(Math.abs(player / compressedSize - 1)).toBeLessThan(0.15);
    expect(instrument).toBeGreaterThan(4 * match.instrument.units.length);
    expect(instrument).toBeLessThan(player - 100);
  });

  it("is in tune across the keyboard, and falls silent when let go", () => {
    expect(match.note).toBe(69);
    for (const interval of [-12, -5, 0, 4, 12]) {
      const sound = renderNote(match.instrument, { note: 69 + interval, seconds: 0.4 });
      expect(centsFrom(222 * 2 ** (interval / 12), sound), `${interval} semitones`).toBeLessThan(8);
    }
    expect(levelOf(renderNote(match.instrument, { seconds: 9, heldSeconds: 0.1 }).subarray(-9000))).toBeLessThan(-60);
  });

  it("has no part that it could do without", () => {
    for (const units of removalsOf(match.instrument.units).filter(
      (rest) => rest.at(-2).type === match.instrument.units.at(-2).type,
    )) {
      const sound = renderNote({ numVoices: 1, units }, { note: 69, seconds: 0.4 });
      expect(soundDistance(recording, sound)).toBeGreaterThan(match.distance + 0.01);
    }
  });
});

it("matches a drum from presets and analysis", async () => {
  const match = await matchRecording(mono(drum()), { evaluations: 1500, presets: ["kick", "snare", "mid-tom"] });
  expect(match).toMatchObject({ note: 72, pitch: undefined });
  expect(match.distance).toBeLessThan(4);
});

it("searches from a given instrument, and drops what does nothing in it", async () => {
  const recording = renderNote(presetInstrument("harp"), { note: 65, seconds: 0.4 });
  const start = presetInstrument("harp");
  start.units.find(({ type }) => type === "filter").parameters.frequency += 15;
  start.units.splice(-2, 0, createUnit("clip"), createUnit("gain", { gain: 100 }));
  const match = await matchRecording(mono(recording), { evaluations: 1200, start });
  expect([match.instrument.name, match.note]).toEqual(["Harp", 65]);
  expect(match.distance).toBeLessThan(0.5);
  expect(match.instrument.units.filter(({ type }) => type === "clip" || type === "gain")).toEqual([]);
});

it("fits in six units, or one evaluation, and gives the best so far when stopped", async () => {
  const smallest = await matchRecording(mono(drum()), { evaluations: 200, maxUnits: 6 });
  expect(smallest.instrument.units.length).toBeLessThanOrEqual(6);
  expect((await matchRecording(mono(pluck()), { evaluations: 1 })).distance).toBeLessThan(30);
  const stop = new AbortController();
  const stopped = await matchRecording(mono(pluck()), {
    seconds: 600,
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  expect([stopped.evaluations < 10, checkSong(stopped.song)]).toEqual([true, []]);
  await expect(matchRecording(mono(pluck()), { signal: AbortSignal.abort() })).rejects.toThrow("aborted");
});

it.each([
  [{ maxUnits: 5 }, "from 6 to 63"],
  [{ seconds: 0 }, "seconds must be"],
  [{ presets: ["harpp"] }, 'did you mean "harp"'],
  [{ start: presetInstrument("piano"), maxUnits: 10 }, "needs room for"],
  [{ start: presetInstrument("master-room"), evaluations: 9 }, "is silent"],
  [{ start: { numVoices: 1, units: [] } }, "does not play by itself"],
])("refuses impossible options, case %#", async (options, reason) => {
  await expect(matchRecording(mono(pluck()), options)).rejects.toThrow(reason);
});
