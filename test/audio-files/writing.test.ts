import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { audioFileTypeOf, createEncoder, decodePcm, encodeAudio, PcmEncoder, writeAudio } from "timbrel/audio";
import { writeAudioFile } from "timbrel/node";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import {
  decode,
  differenceDb,
  ffmpegDecode,
  ffmpegEncode,
  glide,
  largestDifference,
  noise,
  roundedTo,
  streamOf,
} from "./support.ts";

const BITS = { u8: 8, s16: 16, s24: 24, s32: 32, f32: 32 };

async function encodeIntoPipe(stream, options) {
  const parts: Uint8Array[] = [];
  await writeAudio(stream, { write: (bytes) => parts.push(bytes.slice()) }, options);
  return Buffer.concat(parts);
}

describe("PCM", () => {
  it.each([
    ["u8", "80c000ffff0080"],
    ["s16", "000000400080ff7fff7f00800000"],
    ["s24", "000000000040000080ffff7fffff7f000080000000"],
    ["s32", "000000000000004000000080ffffff7fffffff7f0000008000000000"],
  ])("%s rounds, clips and silences NaN", (format, hex) => {
    const encoder = new PcmEncoder(format, { dither: false });
    expect(Buffer.from(encoder.encode(Float32Array.of(0, 0.5, -1, 1, 3, -Infinity, NaN))).toString("hex")).toBe(hex);
    expect(encoder.clipped).toBe(2);
  });

  it("copies nothing for float", () => {
    const samples = glide(10).subarray(2);
    expect(new PcmEncoder("f32").encode(samples)).toMatchObject({ buffer: samples.buffer, byteOffset: 8, length: 72 });
  });

  it("dithers so that a level under one step survives, with the same noise at any level", () => {
    for (const steps of [0.1, 0.5, -0.3]) {
      const out = new Float32Array(100_000);
      decodePcm(new PcmEncoder("s16").encode(out.map(() => steps / 32768)), { sampleFormat: "s16" }, out);
      const meanOf = (f) => out.reduce((sum, sample) => sum + f(sample * 32768 - steps), 0) / out.length;
      expect(meanOf((error) => error)).toBeCloseTo(0, 2);
      // Rounding gives 1/12, and each of the two uniform noises 1/12 more.
      expect(meanOf((error) => error ** 2)).toBeCloseTo(1 / 4, 2);
    }
  });

  it("leaves silence and samples that fit undithered, and dithers alike in any blocks", () => {
    const exact = roundedTo(16, glide(500));
    expect(new PcmEncoder("s16").encode(exact)).toEqual(new PcmEncoder("s16", { dither: false }).encode(exact));
    const samples = glide(500);
    const inPieces = new PcmEncoder("s16");
    const pieces = [samples.subarray(0, 77), samples.subarray(77)].map((part) => inPieces.encode(part).slice());
    expect(Buffer.concat(pieces)).toEqual(Buffer.from(new PcmEncoder("s16").encode(samples)));
  });
});

describeWith(["ffmpeg"], "ffmpeg reads what we write", () => {
  it.each([
    ["wav", "u8", 1, 8000],
    ["wav", "s16", 2, 44100],
    ["wav", "s24", 1, 96000],
    ["wav", "s32", 2, 48000],
    ["wav", "f32", 2, 44100],
    ["wav", "f32", 6, 48000],
    ["flac", "u8", 1, 11025],
    ["flac", "s16", 2, 44100],
    ["flac", "s24", 2, 352800],
    ["flac", "s24", 6, 48000],
  ])("%s as %s, %i channels at %i Hz, exactly", async (type, sampleFormat, channels, rate) => {
    const samples = roundedTo(BITS[sampleFormat], glide(9001, rate, channels));
    const path = join(scratchFolder(), `out.${type}`);
    await writeAudioFile(path, streamOf(samples, rate, channels, channels > 1), { sampleFormat });
    expect(largestDifference(ffmpegDecode(path), samples)).toBe(0);
    const ours = await decode(readFileSync(path));
    expect(ours).toMatchObject({ sampleRate: rate, channels, frames: 9001, warnings: [] });
    expect(largestDifference(ours.samples, samples)).toBe(0);
  });

  it.each([
    ["mp3", 2, 44100, {}],
    ["mp3", 1, 48000, { bitrate: 320 }],
    ["mp3", 2, 22050, { bitrate: 64 }],
    ["mp3", 1, 11025, { bitrate: 16 }],
    ["ogg", 2, 44100, {}],
    ["ogg", 1, 96000, { quality: 3 }],
  ])("%s, %i channels at %i Hz, at its exact length and time", async (type, channels, rate, options) => {
    const samples = glide(30_001, rate, channels);
    const path = join(scratchFolder(), `out.${type}`);
    await writeAudioFile(path, streamOf(samples, rate, channels, channels > 1), options);
    const theirs = ffmpegDecode(path);
    const ours = await decode(readFileSync(path));
    expect(ours).toMatchObject({ sampleRate: rate, channels, frames: 30_001, warnings: [] });
    expect(ours.samples.length).toBe(samples.length);
    // ffmpeg 5.1 is up to 128 frames off at the end of short Vorbis files, whoever wrote them.
    const slack = type === "ogg" ? 128 * channels : 0;
    expect(Math.abs(theirs.length - samples.length)).toBeLessThanOrEqual(slack);
    for (const decoded of [theirs, ours.samples]) {
      // LAME lowers the level by 5%, which is -26 dB. A shift of a few frames gives more than -20.
      expect(differenceDb(decoded, samples.subarray(0, samples.length - slack))).toBeLessThan(-22);
    }
  });

  it.each(["wav", "flac", "mp3"])("%s that went into a pipe, whose header cannot be mended", async (type) => {
    const path = join(scratchFolder(), `out.${type}`);
    writeFileSync(path, await encodeIntoPipe(streamOf(glide(5000)), { type }));
    expect(ffmpegDecode(path, "-v", "error").length).toBe(10_000);
    const unsized = await decode(await encodeIntoPipe(streamOf(glide(5000), 44100, 2, false), { type }));
    expect(unsized.warnings).toEqual([]);
    expect(differenceDb(unsized.samples, glide(5000))).toBeLessThan(-22);
  });

  it("RF64, which a file becomes past 4 GiB", async () => {
    const encoder = await createEncoder("wav", { sampleRate: 48000, channels: 2 });
    const provisional = encoder.header();
    const block = glide(2 ** 16);
    for (let i = 0; i < 2 ** 13 + 1; i++) encoder.encode(block);
    encoder.finish();
    const header = Buffer.from(encoder.header());
    expect(header.length).toBe(provisional.length);
    expect(header.toString("latin1", 0, 16)).toBe("RF64\xff\xff\xff\xffWAVEds64");
    const dataBytes = 2 ** 32 + 2 ** 19;
    const sizes = [20, 28, 36].map((at) => Number(header.readBigUInt64LE(at)));
    expect(sizes).toEqual([header.length - 8 + dataBytes, dataBytes, dataBytes / 8]);
    const path = join(scratchFolder(), "start.wav");
    writeFileSync(path, Buffer.concat([header, Buffer.from(block.buffer)]));
    expect(largestDifference(ffmpegDecode(path, "-v", "error"), block)).toBe(0);
    expect((await decode(readFileSync(path))).warnings).toEqual(["the file is cut off after 1.365 s of 11186.176 s"]);
  });

  it("FLAC no larger than its own", async () => {
    const hiss = noise(200_000);
    const samples = roundedTo(
      16,
      glide(100_000).map((sample, i) => sample + hiss[i] / 1000),
    );
    const theirs = ffmpegEncode(samples, 44100, 2, [
      "-sample_fmt",
      "s16",
      "-metadata_header_padding",
      "0",
      "-f",
      "flac",
      "-",
    ]);
    expect((await encodeAudio(streamOf(samples), { type: "flac" })).length).toBeLessThan(1.01 * theirs.length);
  });
});

describe("FLAC", () => {
  const SIGNALS = {
    silence: (length) => new Float32Array(length),
    noise: (length) => noise(length),
    tone: (length) => glide(length, 44100, 1),
    coarse: (length) => roundedTo(6, glide(length, 44100, 1)),
    clicks: (length) => noise(length).map((sample) => (sample > 0.995 ? -1 : 0)),
    extremes: (length) => noise(length).map((_, i) => (i % 2 ? -1 : 1)),
  };

  it("gives back any signal, and stores its MD5", async () => {
    const signal = fc.constantFrom(...Object.keys(SIGNALS));
    const frames = fc.oneof(fc.nat(40), fc.nat(9000), fc.constantFrom(4096, 4097));
    const format = fc.constantFrom("s16", "s24");
    const property = fc.asyncProperty(
      signal,
      frames,
      fc.constantFrom(1, 2, 2, 3),
      format,
      async (name, length, channels, sampleFormat) => {
        const samples = SIGNALS[name](length * channels);
        const bytes = await encodeAudio(streamOf(samples, 44100, channels), { type: "flac", sampleFormat });
        const pcm = new PcmEncoder(sampleFormat).encode(samples);
        expect(Buffer.from(bytes.subarray(26, 42))).toEqual(createHash("md5").update(pcm).digest());
        const expected = new Float32Array(samples.length);
        decodePcm(pcm, { sampleFormat }, expected);
        expect(largestDifference((await decode(bytes)).samples, expected)).toBe(0);
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 120 });
  });

  it("numbers more than 2048 frames", async () => {
    const file = await decode(await encodeAudio(streamOf(new Float32Array(2050 * 4096), 44100, 1), { type: "flac" }));
    expect(file.samples.length).toBe(2050 * 4096);
  });
});

describe("writing", () => {
  it("picks the type by extension in any case", () => {
    expect(["a.WAV", "b.c.Flac", "wav", "a.txt"].map(audioFileTypeOf)).toEqual(["wav", "flac", undefined, undefined]);
  });

  it.each(["wav", "flac", "mp3", "ogg"])("makes a %s file of no sound, and of one frame", async (type) => {
    for (const frames of [0, 1]) {
      expect(await decode(await encodeAudio(streamOf(glide(frames)), { type }))).toMatchObject({
        frames,
        warnings: [],
      });
    }
  });

  it.each([
    ["flac", {}, { sampleFormat: "f32" }, "FLAC is written as u8, s16 or s24"],
    ["flac", { channels: 9 }, {}, "up to 8 channels"],
    ["mp3", { sampleRate: 96000 }, {}, "MP3 has no sample rate of 96000 Hz"],
    ["mp3", {}, { bitrate: 100 }, "no bit rate 100: choose from 32, 40"],
    ["ogg", { channels: 6 }, {}, "1 or 2 channels"],
    ["ogg", {}, { quality: 11 }, "from -1 to 10"],
    ["wav", { frames: Infinity }, {}, "endless"],
    ["wav", { sampleRate: 0.5 }, {}, "whole number"],
    ["raw", {}, { sampleFormat: "s12" }, "one of u8, s16"],
    ["aac", {}, {}, "one of wav, raw"],
  ])("refuses what %s cannot hold: %j %j", async (type, shape, options, message) => {
    await expect(createEncoder(type, { sampleRate: 44100, channels: 2, ...shape }, options)).rejects.toThrow(message);
  });

  it("leaves the old file when it is aborted", async () => {
    const folder = scratchFolder();
    const path = join(folder, "kept.wav");
    writeFileSync(path, "old");
    const abort = new AbortController();
    const options = { signal: abort.signal, onProgress: () => abort.abort() };
    await expect(writeAudioFile(path, streamOf(glide(100_000)), options)).rejects.toThrow("aborted");
    expect(readdirSync(folder)).toEqual(["kept.wav"]);
    expect(readFileSync(path, "utf8")).toBe("old");
  });
});
