import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renderSong, writeSong } from "timbrel";
import { loadSong, renderSongInThreads } from "timbrel/node";
import { expect, it } from "vitest";
import { copyOfBuild, ROOT, scratchFolder, timbrel } from "../support/command.ts";
import { describeWith, sharedFiles } from "../support/needs.ts";
import { randomSampleBank, randomSong } from "../support/random-patch.ts";
import { sointuPath } from "../support/reference-data.ts";
import { instrument, oscillator, out, readSamples, songOf, unit } from "../support/songs.ts";

const DEMO = join(ROOT, "examples/demo.yml");
const bytesOf = ({ buffer, byteOffset, byteLength }: Float32Array) => Buffer.from(buffer, byteOffset, byteLength);

function expectSameSamples(song, options, threads: number) {
  const [alone, together] = [[], []];
  const stream = renderSongInThreads(song, {
    ...options,
    threads,
    onSync: (values, row) => together.push(row, ...values),
  });
  const expected = readSamples(renderSong(song, { ...options, onSync: (values, row) => alone.push(row, ...values) }));
  expect(bytesOf(readSamples(stream, () => 5000)).equals(bytesOf(expected))).toBe(true);
  expect(together).toEqual(alone);
  return stream.threads;
}

it("gives the same bytes for random songs on any number of threads", () => {
  const samples = randomSampleBank();
  const used = Array.from({ length: 16 }, (_, seed) =>
    expectSameSamples(randomSong(seed, { without: ["speed"] }), { samples }, 2 + (seed % 3)),
  );
  expect(used.filter((threads) => threads > 1).length).toBeGreaterThan(7);
});

it("gives the same bytes for a song far longer than its queues, and for a slice of a stem", async () => {
  const song = await loadSong(DEMO);
  expect(expectSameSamples(song, {}, 4)).toBeGreaterThan(2);
  expect(expectSameSamples(song, { from: 30.3, to: 31, volumes: [0, 1, 0] }, 2)).toBe(2);
});

describeWith(["../shared"], "real songs", () => {
  it.each(sharedFiles("reference/sointu/songs", /\.yml$/))("%s has the same bytes on three threads", async (file) => {
    expect(expectSameSamples(await loadSong(sointuPath("songs", file)), { to: 40 }, 3)).toBeGreaterThan(1);
  });
});

it("stays on one thread by default for a short song, and always for one that changes speed", async () => {
  expect(renderSongInThreads(await loadSong(DEMO), { to: 1 }).threads).toBe(1);
  const song = songOf([instrument([oscillator({ lfo: 1, gain: 9 }), unit("speed"), oscillator(), out()], 4)], [[60]]);
  expect(expectSameSamples(song, {}, 4)).toBe(1);
});

it("names the instrument of a NaN that another thread made", () => {
  const chorus = [oscillator({ unison: 3, stereo: 1 }), out(1)];
  const broken = instrument([unit("envelope", { gain: 128 }), unit("invgain"), out()], 1, "Broken");
  const stream = renderSongInThreads(songOf([broken, instrument(chorus, 8)], [[1, 60]]), { threads: 2 });
  expect(stream.threads).toBe(2);
  expect(() => readSamples(stream)).toThrow('instrument 1 ("Broken") gives NaN or infinity');
});

it("gives the sound up to a NaN, and none of it", () => {
  // A high note, squared again and again, overflows as its envelope rises.
  const squares = Array.from({ length: 10 }, () => [unit("push"), unit("mulp")]).flat();
  const rising = [unit("envelope", { attack: 64, sustain: 128, gain: 128 }), unit("loadnote"), unit("mulp")];
  const late = instrument([...rising, ...squares, out()]);
  const chorus = instrument([oscillator({ unison: 3, stereo: 1 }), out(1)], 8);
  const song = songOf([late, chorus], [[1, 1, 1, 1, 1, 1, 1, 255]]);
  const faultOf = (stream) => {
    try {
      return readSamples(stream).length;
    } catch (error) {
      return error.frame;
    }
  };
  const frame = faultOf(renderSong(song));
  expect(() => readSamples(renderSong(song))).toThrow("NaN or infinity");
  expect(faultOf(renderSongInThreads(song, { threads: 2 }))).toBe(frame);
  expect(expectSameSamples(song, { to: frame / 44100 }, 2)).toBe(2);
});

it("refuses the options that one thread refuses", async () => {
  const song = await loadSong(DEMO);
  expect(() => renderSongInThreads(song, { threads: 2, from: 2, to: 1 })).toThrow("the times must be in order");
  expect(() => renderSongInThreads(song, { threads: 2, volumes: Array(99).fill(1) })).toThrow("has no instrument");
});

/** Leaves the stage that it has claimed locked for ever. */
const DIES_AT_WORK = `
  WebAssembly.Instance = function () { process.exit(3); };
  await import("./real.worker.js");`;

it.each([
  ["throws", 'throw new Error("out of memory")', "out of memory"],
  ["exits without a word", "process.exit(0)", "exit code 0"],
  ["dies in the middle of a chunk", DIES_AT_WORK, "exit code 3"],
])("fails and leaves the old file when a worker %s", async (_, code, reason) => {
  const folder = copyOfBuild();
  cpSync(join(folder, "dist/render-stage.worker.js"), join(folder, "dist/real.worker.js"));
  writeFileSync(join(folder, "dist/render-stage.worker.js"), code);
  writeFileSync(join(folder, "song.wav"), "old");
  // The main thread could finish a short song alone before a worker is at work.
  const song = await loadSong(DEMO);
  const input = writeSong({ ...song, score: { ...song.score, length: 1000 } });
  const args = ["dist/cli.js", "render", "-", "-o", "song.wav", "--threads", "3"];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, input, encoding: "utf8" });
  expect([status, stderr]).toEqual([1, `error: a render thread died (${reason}); one thread may still work\n`]);
  expect(readFileSync(join(folder, "song.wav"), "utf8")).toBe("old");
  expect(readdirSync(folder).sort()).toEqual(["dist", "node_modules", "package.json", "song.wav"]);
});

it("runs in a program that was given to Node as text", () => {
  const program = `
    import { loadSong, renderSongInThreads, writeAudioFile } from "timbrel/node";
    const stream = renderSongInThreads(await loadSong(process.argv[1]), { threads: 2, to: 2 });
    console.log(stream.threads, (await writeAudioFile(process.argv[2], stream)).frames);`;
  const args = ["--input-type=module", "-e", program, DEMO, join(scratchFolder(), "song.wav")];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8" });
  expect([stdout, stderr]).toEqual(["2 88200\n", ""]);
});

it("renders the same file from the command, resampled and from the middle", () => {
  const args = ["render", DEMO, "-o", "-", "--from", "20", "--to", "22", "--rate", "48000", "--threads"];
  const [one, three] = ["1", "3"].map((threads) => timbrel([...args, threads]).bytes);
  expect(three.length).toBeGreaterThan(2 * 48000 * 8);
  expect(three.equals(one)).toBe(true);
  expect(timbrel([...args, "0"]).status).toBe(2);
});
