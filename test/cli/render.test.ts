import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { renderSong, writeSong } from "timbrel";
import { describe, expect, it, vi } from "vitest";
import { COMMAND, scratchFolder, timbrel } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { readFloats, readWords, sointuPath } from "../support/reference-data.ts";
import {
  constant,
  instrument,
  maxDifference,
  oscillator,
  out,
  peakOf,
  readSamples,
  relativeError,
  songOf,
  unit,
} from "../support/songs.ts";

const tone = (name: string, gain = 32, wave = {}) =>
  instrument([oscillator({ gain, stereo: 1, ...wave }), unit("sync"), out(1)], 1, name);
const DUET = songOf([tone("Low"), tone("../Hï gh")], [[57, 1, 1, 1, 1], [81]]);
const MIX = readSamples(renderSong(DUET));
/** Over five hours long. */
const ENDLESS = { ...DUET, score: { ...DUET.score, length: 40000 } };

const floatsOf = (bytes: Uint8Array) => new Float32Array(new Uint8Array(bytes).buffer);

function withSong(song = DUET) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "song.yml"), writeSong(song));
  return {
    cwd,
    render: (line: string) => timbrel(["render", "song.yml", ...line.split(" ")], { cwd }),
    start: (line: string) => spawn(process.execPath, [COMMAND, "render", "song.yml", ...line.split(" ")], { cwd }),
    read: (name: string) => readFileSync(join(cwd, name)),
    write: (name: string, content: string | Uint8Array) => writeFileSync(join(cwd, name), content),
    files: () => readdirSync(cwd).sort(),
  };
}

it("writes a float WAV, and closes with length, peak and speed", () => {
  const { render, read } = withSong();
  const { status, stdout, stderr } = render("-o OUT.WAV");
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr).toMatch(/^OUT.WAV: 0:00.5 long, peak \S+ dBFS, rendered in [\d.]+ s \([\d.]+× real time\)\n$/);
  expect(Number(/peak (\S+)/.exec(stderr)![1])).toBeCloseTo(20 * Math.log10(peakOf(MIX)), 1);
  const wav = read("OUT.WAV");
  expect(wav.readUInt32LE(4)).toBe(wav.length - 8);
  expect(maxDifference(floatsOf(wav.subarray(wav.indexOf("data") + 8)), MIX)).toBe(0);
});

it("reads standard input and writes a slice to standard output", () => {
  const args = "render - -o - --type raw --from 0.1 --to 0:00.3 --quiet".split(" ");
  const { bytes, stderr } = timbrel(args, { input: writeSong(DUET) });
  expect(maxDifference(floatsOf(bytes), MIX.subarray(2 * 4410, 2 * 13230))).toBe(0);
  expect(stderr).toBe("");
});

it("renders the same music with the reference engine", () => {
  const { bytes } = withSong().render("-o - --type raw --engine reference");
  expect(relativeError(floatsOf(bytes), MIX)).toBeLessThan(1e-3);
});

it("writes stems under safe names, and the sync buffer once", () => {
  const { render, read, files } = withSong();
  expect(render("-o a.raw --stems --sync a.sync --row-sync").status).toBe(0);
  expect(files()).toEqual(["a-01-Low.raw", "a-02-Hï-gh.raw", "a.raw", "a.sync", "song.yml"]);
  const [low, high] = [floatsOf(read("a-01-Low.raw")), floatsOf(read("a-02-Hï-gh.raw"))];
  expect(
    maxDifference(
      low.map((sample, i) => sample + high[i]),
      MIX,
    ),
  ).toBeLessThan(1e-6);
  const sync = floatsOf(read("a.sync"));
  expect(sync).toHaveLength(3 * Math.ceil(22050 / 256));
  expect(maxDifference(sync.subarray(3, 6), [256 / 4410, low[512], high[512]])).toBeLessThan(1e-6);
});

it("dithers 16 bit unless told not to", () => {
  const { render } = withSong();
  const exact = MIX.map((sample) => sample * 32768);
  const [dithered, plain] = ["", " --no-dither"].map((flag) =>
    maxDifference(new Int16Array(new Uint8Array(render(`-o - --type raw --format s16${flag}`).bytes).buffer), exact),
  );
  expect(plain).toBeLessThanOrEqual(0.5);
  expect(dithered).toBeGreaterThan(1);
  expect(dithered).toBeLessThanOrEqual(1.5);
});

it("warns of clipping", () => {
  const { stderr } = withSong(songOf([tone("Loud", 128, { unison: 3 })], [[60]])).render("-o a.wav --format s16");
  expect(stderr).toMatch(/^warning: a.wav: \d+ samples were clipped.*\n.* peak \+/);
});

it("plays samples from a bank, and warns without one or with too small a one", () => {
  const { render, write, read } = withSong(songOf([tone("Flute", 128, { type: 4, looplength: 50 })], [[60]]));
  expect(render("-o a.raw").stderr).toMatch(/^warning: .*--samples\n.* silent,/);
  write("bank", new Uint8Array(new Int16Array(50).fill(8192).buffer));
  expect(render("-o a.raw --samples bank -q").stderr).toBe("");
  expect(peakOf(floatsOf(read("a.raw")))).toBeCloseTo(0.25, 4);
  write("bank", new Uint8Array(21));
  expect(render("-o a.raw --samples bank").stderr).toContain("past the end of bank");
});

it.each([
  ["--stems", 2, "--output"],
  ["-o a.xyz", 2, "end it in .wav"],
  ["-o a.wav --from soon", 2, "Give a time"],
  ["-o a.wav --from 2 --to 1", 2, "must be later"],
  ["-o a.wav --row-sync", 2, "needs --sync"],
  ["-o a.wav --engine slow", 2, "fast, reference"],
  ["-o - --stems", 2, "must name a file"],
  ["-o a.wav --sync ./song.yml", 2, "named twice"],
  ["-o a.wav --rate 0", 2, "rate"],
  ["-o a.wav --bitrate 128", 2, "is for mp3"],
  ["-o a.wav --from 9", 1, "the song ends before --from"],
  ["-o a.wav --samples none.dls", 1, "none.dls: there is no such file"],
  ["-o a.wav --sync none/a.sync", 1, "its folder does not exist"],
])("refuses %s with exit code %i, writing nothing", (line, status, message) => {
  const { render, files } = withSong();
  const result = render(line);
  expect(result.stderr).toContain(message);
  expect([result.status, result.stderr.trim().split("\n").length, files()]).toEqual([status, 1, ["song.yml"]]);
});

describe("leaves an existing file as it was", () => {
  // The filter is unstable at this setting, and the note that wakes it comes after a second has been written.
  const unstable = [unit("envelope", { gain: 128 }), unit("filter", { frequency: 255, lowpass: 1 }), out()];
  it.each([
    [
      "NaN",
      songOf([tone("Fine"), instrument(unstable, 1, "Wild")], [Array(12).fill(60), [...Array(10).fill(1), 60]]),
      /^error: song.yml: instrument 2 \("Wild"\) gives NaN or infinity at 1\.00\d s\n$/,
    ],
    [
      "an unknown unit",
      songOf([instrument([unit("noize"), out()])], [[60]]),
      /song.yml:\d+: instrument 1, unit 1.*did you mean "noise"/,
    ],
    [
      "a stall",
      songOf([instrument([constant(-1), unit("invgain", { invgain: 1 }), unit("speed")])], [[60]]),
      /a speed unit stalls the song/,
    ],
  ])("on %s", (_, song, message) => {
    const { render, write, read, files } = withSong(song);
    write("a.wav", "old");
    const { status, stderr } = render("-o a.wav");
    expect(stderr).toMatch(message);
    expect([status, String(read("a.wav")), files()]).toEqual([1, "old", ["a.wav", "song.yml"]]);
  });

  it.each([
    ["SIGINT", "-o a.wav --stems"],
    ["SIGTERM", "-o a.wav --from 5:00:00"],
  ])("on %s during %s", async (signal, line) => {
    const { start, write, read, files } = withSong(ENDLESS);
    write("a.wav", "old");
    const child = start(`${line} --engine reference`);
    const exit = once(child, "exit");
    await vi.waitUntil(() => files().length > 2, { timeout: 60_000 }).finally(() => child.kill(signal));
    expect(await exit).toEqual([null, signal]);
    expect([String(read("a.wav")), files()]).toEqual(["old", ["a.wav", "song.yml"]]);
  });
});

it("ends quietly when the reader of its pipe does", async () => {
  const child = withSong(ENDLESS).start("-o -");
  const [exit, stderr] = [once(child, "exit"), text(child.stderr)];
  expect(String((await once(child.stdout, "data"))[0])).toMatch(/^(RIFF|RF64)/);
  child.stdout.destroy();
  expect([await exit, await stderr]).toEqual([[0, null], ""]);
});

describeWith(["script"], "on a terminal", () => {
  it("draws a progress bar and wipes it", () => {
    const line = `"${process.execPath}" "${COMMAND}" render song.yml -o a.wav --to 30 --engine reference`;
    const options = { cwd: withSong(ENDLESS).cwd, env: { ...process.env, TERM: "xterm" }, encoding: "utf8" } as const;
    const drawn = spawnSync("script", ["-qec", line, "/dev/null"], options).stdout.split("\r\x1b[K");
    expect(drawn.at(-2)).toMatch(/^Rendering +[█░]+ +\d+%/);
    expect(drawn.at(-1)).toMatch(/^a.wav: 0:30.0 long/);
  });
});

describeWith(["ffmpeg"], "other formats and rates", () => {
  const decode = (cwd: string, name: string) =>
    floatsOf(execFileSync("ffmpeg", ["-v", "error", "-i", name, "-ar", "44100", "-f", "f32le", "-"], { cwd }));

  // The bounds are those of 24 bits, of two resamplings, and of lossy coding.
  it.each([
    ["a.flac --format s24", 1e-5],
    ["a.wav --rate 48000", 1e-2],
    ["a.mp3 --bitrate 192", 0.1],
    ["a.ogg --quality 6", 0.1],
  ])("-o %s decodes to the song", (line, bound) => {
    const { render, cwd } = withSong();
    expect(render(`-o ${line}`).status).toBe(0);
    // The last 50 ms are left out: a resampler rings there, and ffmpeg cuts a Vorbis file of a single page short.
    const [decoded, expected] = [decode(cwd, line.split(" ")[0]), MIX].map((samples) => samples.subarray(0, 2 * 19845));
    expect(relativeError(decoded, expected)).toBeLessThan(bound);
  });
});

describeWith(["../shared"], "against Sointu's recordings", () => {
  it.each(["fast", "reference"])("the %s engine gives its 16-bit output and its sync buffer", (engine) => {
    const render = (name: string, line: string) =>
      new Uint8Array(timbrel(["render", sointuPath(name), "--engine", engine, ...line.split(" ")]).bytes);
    const words = new Int16Array(render("units/envelope.yml", "-o - --type raw --format s16 --no-dither").buffer);
    // Sointu's full scale is 32767 and ours 32768.
    expect(maxDifference(words, readWords("units/envelope.s16.gz"))).toBeLessThanOrEqual(1);
    const sync = floatsOf(render("units/sync.yml", "-o /dev/null --sync - --row-sync"));
    expect(maxDifference(sync, readFloats("units/sync.syncbuf.gz"))).toBeLessThan(1e-5);
  });
});
