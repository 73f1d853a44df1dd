import { readFileSync } from "node:fs";
import { estimateSize, exportSong } from "timbrel/export";
import { readSong } from "timbrel/song";
import { expect, it } from "vitest";
import { instrument, oscillator, out, songOf, unit } from "../support/songs.ts";
import { brotli, play } from "./players.ts";

it.each(["js", "wasm"] as const)("%s: units that are disabled or do nothing cost nothing", async (arch) => {
  const idle = [unit("filter", {}, { disabled: true }), unit("gain", { gain: 128 }), unit("send", { target: 9 })];
  const exported = (units) => exportSong(songOf([instrument([oscillator(), ...units, out()])], [[60]]), { arch });
  expect((await exported(idle)).files).toEqual((await exported([])).files);
  expect((await exported([unit("clip")])).size).toBeGreaterThan((await exported([])).size);
});

it("searches its way below the estimate, the same way each time", async () => {
  const song = readSong(readFileSync(new URL("../../examples/demo.yml", import.meta.url)));
  const search = () => exportSong(song, { arch: "js", compress: brotli, trials: 16 });
  const [first, second] = [await search(), await search()];
  const estimate = estimateSize(song, { compress: brotli });
  expect(first.compressedSize).toBeLessThan(estimate);
  expect(first.compressedSize).toBeGreaterThan(0.9 * estimate);
  expect(second.files).toEqual(first.files);
});

it.each(["js", "wasm"] as const)("%s: plays a song with no rows, no notes or no instruments", async (arch) => {
  const song = songOf([instrument([oscillator(), out()])], [[1, 1]]);
  expect((await play({ ...song, score: { ...song.score, length: 0 } }, arch)).samples).toHaveLength(0);
  expect((await play(song, arch)).samples).toHaveLength(4 * 4410);
  expect((await play(songOf([], []), arch)).samples).toEqual(new Float32Array(2 * 4410));
});
