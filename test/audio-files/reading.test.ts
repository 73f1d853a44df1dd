import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import {
  AudioFileError,
  encodeAudio,
  isAudio,
  openAudio,
  readDlsBank,
  registerDecoder,
  sampleOscillator,
} from "timbrel/audio";
import { describe, expect, it, vi } from "vitest";
import { scratchFolder } from "../support/command.ts";
import { damaged } from "../support/damage.ts";
import { describeWith } from "../support/needs.ts";
import { buildBank } from "./banks.ts";
import {
  chunk,
  decode,
  differenceDb,
  ffmpeg,
  ffmpegDecode,
  ffmpegEncode,
  formatChunk,
  glide,
  largestDifference,
  noise,
  streamOf,
  u16,
  u32,
} from "./support.ts";

const wav = (...chunks: Uint8Array[]) => chunk("RIFF", "WAVE", ...chunks);
const THREE = Buffer.from(Int16Array.of(16384, -16384, 8192).buffer);
const THREE_SAMPLES = Float32Array.of(0.5, -0.5, 0.25);
const ID3 = Buffer.concat([Buffer.from("ID3\x04\0\0\0\0\x01\0"), Buffer.alloc(128, 0xff)]);
const encoded = (type, frames = 30_000, options = {}) => encodeAudio(streamOf(glide(frames)), { type, ...options });

/** 8000 Hz, mono, 16 bit. */
const AIFF = Buffer.concat([
  Buffer.from("FORM\0\0\0\x34AIFFCOMM\0\0\0\x12\0\x01\0\0\0\x03\0\x10\x40\x0b\xfa\0\0\0\0\0\0\0", "latin1"),
  Buffer.from("SSND\0\0\0\x0e\0\0\0\0\0\0\0\0"),
  Buffer.from(THREE).swap16(),
]);
const RIFX = Buffer.concat([
  Buffer.from(
    "RIFX\0\0\0\x2aWAVEfmt \0\0\0\x10\0\x01\0\x01\0\0\x1f\x40\0\0\x3e\x80\0\x02\0\x10data\0\0\0\x06",
    "latin1",
  ),
  Buffer.from(THREE).swap16(),
]);
const rf64 = (dataBytes: bigint) => {
  const sizes = chunk("ds64", Buffer.from(BigUint64Array.of(0n, dataBytes, 3n).buffer), u32(0));
  return Buffer.concat([
    Buffer.from("RF64"),
    u32(-1),
    Buffer.from("WAVE"),
    sizes,
    formatChunk({}),
    Buffer.from("data"),
    u32(-1),
    THREE,
  ]);
};

describe("untidy files", () => {
  it.each([
    ["data before fmt", wav(chunk("data", THREE), formatChunk({}))],
    ["a missing pad byte", wav(chunk("note", "abc").subarray(0, 11), formatChunk({}), chunk("data", THREE))],
    ["a recording that was never closed", Buffer.concat([wav(formatChunk({}), chunk("data")), THREE])],
    ["a wrong frame size", wav(formatChunk({ frameBytes: 0 }), chunk("data", THREE))],
    ["12 bits in two bytes", wav(formatChunk({ bits: 12, frameBytes: 2 }), chunk("data", THREE))],
    ["an ID3 tag in front", Buffer.concat([ID3, wav(formatChunk({}), chunk("data", THREE))])],
    ["RF64", Buffer.concat([rf64(6n), chunk("LIST", "INFO")])],
    ["RIFX", RIFX],
    ["AIFF", AIFF],
  ])("%s", async (_, bytes) => {
    expect(await decode(bytes)).toMatchObject({ sampleRate: 8000, samples: THREE_SAMPLES, warnings: [] });
  });

  it("an empty WAV with tags after it has no sound", async () => {
    expect((await decode(wav(formatChunk({}), chunk("data"), chunk("LIST", "INFO")))).frames).toBe(0);
  });

  it.each(["flac", "mp3", "ogg"])("%s between tags", async (type) => {
    const clean = await encoded(type);
    const tagged = await decode(Buffer.concat([ID3, clean, Buffer.from("TAG".padEnd(128))]));
    expect(tagged.warnings).toEqual([]);
    expect(largestDifference(tagged.samples, (await decode(clean)).samples)).toBe(0);
  });

  it("MP3 after padding, and inside WAV", async () => {
    const mp3 = await encoded("mp3");
    const { samples } = await decode(mp3);
    for (const bytes of [
      Buffer.concat([Buffer.alloc(999), mp3]),
      wav(formatChunk({ tag: 0x55, bits: 0 }), chunk("data", mp3)),
    ]) {
      expect(largestDifference((await decode(bytes)).samples, samples)).toBe(0);
    }
  });

  it("chained Ogg gives its first stream", async () => {
    const ogg = await encoded("ogg");
    const chained = await decode(Buffer.concat([ogg, ogg]));
    expect(chained).toMatchObject({ frames: 30_000, warnings: ["only the first of the file's 2 streams is read"] });
  });
});

describeWith(["ffmpeg"], "files that ffmpeg writes", () => {
  const hiss = noise(240_000);
  const signal = glide(120_000, 48000).map((sample, i) => sample + hiss[i] / 50);

  it.each([
    ["a.wav", "-c:a pcm_f64le"],
    ["a.wav", "-c:a pcm_alaw"],
    ["a.wav", "-c:a pcm_mulaw"],
    ["a.aiff", "-c:a pcm_s8"],
    ["a.aiff", "-c:a pcm_s32be"],
    ["a.aiff", "-c:a pcm_f32be"],
    ["a.flac", "-sample_fmt s32 -compression_level 12"],
    ["a.flac", "-sample_fmt s16 -compression_level 0 -ch_mode right_side"],
    ["a.opus", "-c:a libopus"],
    ["a.mp2", "-c:a mp2"],
  ])("%s with %s decodes as there", async (name, options) => {
    const path = join(scratchFolder(), name);
    ffmpegEncode(signal, 48000, 2, [...options.split(" "), path]);
    const ours = await decode(readFileSync(path));
    expect(ours).toMatchObject({ frames: ours.samples.length / 2, warnings: [] });
    // Lossy decoders round in their own ways.
    const tolerance = ours.sampleFormat ? 0 : 2e-4;
    expect(largestDifference(ours.samples, ffmpegDecode(path, "-v", "error"))).toBeLessThanOrEqual(tolerance);
  });

  it("AIFF from a pipe, which has no sizes", async () => {
    const file = await decode(ffmpegEncode(signal, 48000, 2, ["-f", "aiff", "-"]));
    expect(file).toMatchObject({ frames: 120_000, warnings: [] });
  });

  it.each(["libvorbis", "libopus"])("a broadcast in %s, whose clock does not start at 0", async (codec) => {
    const late = ffmpegEncode(signal, 48000, 2, ["-c:a", codec, "-output_ts_offset", "100", "-f", "ogg", "-"]);
    const file = await decode(late);
    expect(file).toMatchObject({ frames: file.samples.length / 2, warnings: [] });
    expect(differenceDb(file.samples, signal)).toBeLessThan(-15);
  });

  it("names formats that cannot be read", async () => {
    const tone = ["-v", "error", "-f", "lavfi", "-i", "sine=d=0.2"];
    const mp4 = ffmpeg([...tone, "-c:a", "libmp3lame", "-movflags", "empty_moov", "-f", "mp4", "-"]);
    await expect(openAudio(mp4)).rejects.toThrow("this is an MP4 file");
    await expect(openAudio(ffmpeg([...tone, "-c:a", "flac", "-f", "ogg", "-"]))).rejects.toThrow(
      "neither Vorbis nor Opus",
    );
  });
});

describe("bad files", () => {
  it.each([
    ["nothing", Buffer.alloc(0), "the file is empty"],
    ["text", Buffer.from("\ufeffbpm: 120\n".repeat(900), "utf16le"), "not an audio file of a known format: WAV, AIFF"],
    ["noise", Buffer.from(noise(50_000).buffer), "not an audio file"],
    ["MIDI", Buffer.from("MThd\0\0\0\x06"), "this is a MIDI file"],
    ["a tag alone", ID3.subarray(0, 50), "cut off before its sound"],
    ["no sound", wav(formatChunk({})), 'no "data" chunk'],
    ["a short fmt", wav(chunk("fmt ", u16(1)), chunk("data")), '"fmt " chunk at byte 12 has 2 bytes, but needs 16'],
    ["ADPCM", wav(formatChunk({ tag: 17, bits: 4, frameBytes: 256 }), chunk("data")), "compressed with IMA ADPCM"],
    ["65535 channels", wav(formatChunk({ channels: 65535 }), chunk("data")), "claims 65535 channels"],
    ["0 Hz", wav(formatChunk({ rate: 0 }), chunk("data")), "sample rate of 0 Hz"],
    ["a petabyte", rf64(2n ** 50n), "claims 1125899906842624 bytes of sound, but the file holds 6"],
  ])("%s", async (_, bytes, message) => {
    await expect(openAudio(bytes)).rejects.toThrow(message);
  });

  it.each(["wav", "flac", "mp3", "ogg"])("a cut-off %s file gives what is there, with a warning", async (type) => {
    const bytes = await encoded(type, 150_000);
    const whole = await decode(bytes);
    const cut = await decode(bytes.subarray(0, 0.8 * bytes.length));
    expect(cut.warnings).toEqual([expect.stringMatching(/^the file is cut off after \d\.\d+ s/)]);
    expect(cut.frames).toBeGreaterThan(75_000);
    expect(cut.frames).toBeLessThan(130_000);
    expect(largestDifference(cut.samples, whole.samples.subarray(0, 2 * cut.frames))).toBe(0);
  });

  it.each([
    ["flac", /damaged at 0\.\d+ s \(byte \d+\)/],
    ["ogg", /the page at byte \d+ fails its checksum/],
  ])("a changed byte in %s is an error with its place", async (type, message) => {
    const bytes = await encoded(type, 60_000);
    bytes[bytes.length >> 1] ^= 0x10;
    await expect(decode(bytes)).rejects.toThrow(message);
  });

  it("FLAC that changes its rate part-way is refused", async () => {
    const [first, second] = await Promise.all(
      [44100, 48000].map((rate) => encodeAudio(streamOf(glide(4096, rate), rate), { type: "flac" })),
    );
    await expect(decode(Buffer.concat([first, second.subarray(42)]))).rejects.toThrow(`at byte ${first.length}`);
  });

  it("MP3, which has no checksums, plays on past a hole", async () => {
    const bytes = await encoded("mp3");
    const file = await decode(bytes.fill(0, 5000, 7000));
    expect(file.warnings[0]).toMatch(/damaged before byte 7\d\d\d/);
    expect(file.samples.length).toBeGreaterThan(40_000);
  });
});

describe("cut and mutated files give a result or a clear error", () => {
  it.each([
    ["WAV", async () => encoded("wav", 40, { sampleFormat: "s24" }), 600],
    ["extensible WAV", async () => encodeAudio(streamOf(glide(9, 8000, 3), 8000, 3, false), { type: "wav" }), 600],
    ["RF64", async () => rf64(6n), 600],
    ["AIFF", async () => AIFF, 600],
    ["FLAC", async () => encoded("flac", 4200), 500],
    ["MP3", async () => encoded("mp3", 6000, { bitrate: 64 }), 80],
    ["Ogg", async () => encoded("ogg", 3000), 80],
  ])("%s", async (_, make, numRuns) => {
    const printed = vi.spyOn(console, "error");
    const outcomes = new Set();
    const property = fc.asyncProperty(damaged(await make()), async (bytes) => {
      const result = await decode(bytes).catch((error) => error);
      outcomes.add(result instanceof Error);
      if (result instanceof Error) return void expect(result).toBeInstanceOf(AudioFileError);
      if (result.warnings.length === 0) expect(result.samples.length).toBe(result.frames * result.channels);
      expect(result.frames).toBeLessThan(20_000);
    });
    await fc.assert(property, { seed: 11, numRuns });
    expect(outcomes.size).toBe(2);
    expect(printed).not.toHaveBeenCalled();
    printed.mockRestore();
  });

  it("DLS and RIFF", () => {
    const property = fc.property(damaged(buildBank()), (bytes) => {
      try {
        const { parameters } = sampleOscillator(readDlsBank(bytes), 1);
        expect(Object.values(parameters).every((value) => Number.isInteger(value) && value >= 0)).toBe(true);
      } catch (error) {
        if (!(error instanceof AudioFileError)) expect(error.message).toMatch(/^(sample 1|the bank has no sample)/);
      }
    });
    fc.assert(property, { seed: 11, numRuns: 1500 });
  });
});

it("a registered decoder is asked first, until it is removed", async () => {
  const bytes = Buffer.from("BEEP");
  const remove = registerDecoder({
    name: "Beep",
    recognizes: (head) => Buffer.from(head).toString() === "BEEP",
    open: ({ size }) => ({ ...streamOf(glide(size)), type: "beep", warnings: [], close() {} }),
  });
  expect(await decode(bytes)).toMatchObject({ type: "beep", frames: 4 });
  await expect(openAudio(Buffer.from("other"))).rejects.toThrow("Beep, WAV");
  remove();
  expect(isAudio(bytes)).toBe(false);
});
