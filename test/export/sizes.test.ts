import { readFileSync } from "node:fs";
import { estimateSize, exportSong } from "timbrel/export";
import { readSong } from "timbrel/song";
import { expect, it } from "vitest";
import { instrument, oscillator, out, songOf, unit } from "../support/songs.ts";
import { brotli, PLAYERS, play } from "./players.ts";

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

it.each(["js", "wasm", "html"] as const)("%s: keeps the encoding that compresses best", async (arch) => {
  const large = readSong(readFileSync(new URL("../../examples/demo.yml", import.meta.url)));
  const small = songOf([instrument([oscillator(), out()])], [[60]]);
  for (const [song, best, worse] of [
    [small, "inlined", "bytecode"],
    [large, "bytecode", "inlined"],
  ] as const) {
    const exported = (encoding?) => exportSong(song, { arch, compress: brotli, trials: 2, encoding });
    const chosen = await exported();
    expect(chosen.files).toEqual((await exported(best)).files);
    expect(chosen.compressedSize).toBeLessThan((await exported(worse)).compressedSize);
  }
});

it.each(PLAYERS)("%s, %s: plays a song with no rows, no notes or no instruments", async (arch, encoding) => {
  const song = songOf([instrument([oscillator(), out()])], [[1, 1]]);
  expect((await play({ ...song, score: { ...song.score, length: 0 } }, arch, { encoding })).samples).toHaveLength(0);
  expect((await play(song, arch, { encoding })).samples).toHaveLength(4 * 4410);
  expect((await play(songOf([], []), arch, { encoding })).samples).toEqual(new Float32Array(2 * 4410));
});
