import { readFileSync } from "node:fs";
import type { ExportOptions } from "timbrel/export";
import { readSong, type Song } from "timbrel/song";
import { expect } from "vitest";
import { sharedFiles } from "../support/needs.ts";
import {
  compareFingerprint,
  countOffSamples,
  MAX_OFF_SAMPLES,
  readFloats,
  readWords,
  sointuPath,
} from "../support/reference-data.ts";
import { maxDifference } from "../support/songs.ts";

const SPEED_PADDING_FRAMES = 88;
/** The wasm player works out pitches in float32, and `crush` turns the least difference into a whole step. */
const OFF_IN_CRUSH = 50;

const songsIn = (folder: string) =>
  sharedFiles(`reference/sointu/${folder}`, /\.yml$/).map((file) => file.slice(0, -4));
const load = (path: string) => readSong(readFileSync(sointuPath(`${path}.yml`)));

type Play = (song: Song, options: Partial<ExportOptions>) => Promise<{ samples; sync }>;

async function checkUnit(play: Play, name: string) {
  const bank = name.startsWith("oscillat_sample") ? readWords("units/sample-bank.bin.gz") : undefined;
  const { samples } = await play(load(`units/${name}`), { samples: bank });
  const recorded = readFloats(`units/${name}.raw.gz`);
  const expected = name === "speed" ? recorded.subarray(0, -2 * SPEED_PADDING_FRAMES) : recorded;
  expect(samples.length, name).toBe(expected.length);
  const most = name === "crush" ? OFF_IN_CRUSH : MAX_OFF_SAMPLES;
  expect(countOffSamples(samples, expected), name).toBeLessThanOrEqual(most);
}

async function checkMixed(play: Play, name: string) {
  const { samples } = await play(load(`mixed/${name}`), {});
  const result = await compareFingerprint(samples, `mixed/${name}.json.gz`);
  expect(result, `${name}: ${JSON.stringify(result)}`).toMatchObject({ matches: true });
}

async function checkSync(play: Play) {
  const { sync } = await play(load("units/sync"), { rowSync: true });
  // A float32 holds a row near 32 to about 2e-6.
  expect(maxDifference(sync, readFloats("units/sync.syncbuf.gz")), "sync").toBeLessThan(1e-5);
}

async function checkPcm16(play: Play) {
  const { samples } = await play(load("units/envelope"), { pcm16: true });
  expect(samples).toBeInstanceOf(Int16Array);
  expect(maxDifference(samples, readWords("units/envelope.s16.gz")), "16 bits").toBeLessThanOrEqual(1);
}

/** The checks that hold a web player to Sointu's recordings, each with its title. */
export const recordings = (): [title: string, check: (play: Play) => Promise<void>][] => [
  ...songsIn("units").map((name) => [`units/${name}`, (play) => checkUnit(play, name)]),
  ...songsIn("mixed").map((name) => [`mixed/${name}`, (play) => checkMixed(play, name)]),
  ["units/sync, its sync buffer", checkSync],
  ["units/envelope in 16 bits", checkPcm16],
];
