import { PassThrough, Readable } from "node:stream";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import * as audio from "../../src/audio/index.ts";
import { maxDifference, readSamples } from "../support/songs.ts";

const { fromSamples, pcmStream, play, readAll } = audio;
const ones = (frames, format?) => fromSamples(new Float32Array(frames * (format?.channels ?? 1)).fill(1), format);
const S16_STEREO = { sampleRate: 8000, channels: 2, sampleFormat: "s16" } as const;

describe("PCM readers", () => {
  it.each([
    ["u8", [0xc0, 0x00]],
    ["s16", [0, 0x40, 0, 0x80]],
    ["s24", [0, 0, 0x40, 0, 0, 0x80]],
    ["s32", [0, 0, 0, 0x40, 0, 0, 0, 0x80]],
    ["f32", [0, 0, 0, 0x3f, 0, 0, 0x80, 0xbf]],
  ])("advance through %s bytes", (sampleFormat, bytes) => {
    const format = { sampleRate: 8000, channels: 1, sampleFormat };
    expect([...readSamples(pcmStream(Uint8Array.from(bytes), format), () => 1)]).toEqual([0.5, -1]);
    expect(audio.bytesPerSecond(format)).toBe(4000 * bytes.length);
  });

  it("give the same from Node and web streams, however the bytes are cut", async () => {
    const chunks = fc.array(fc.uint8Array({ maxLength: 20 }), { maxLength: 12 });
    const property = fc.asyncProperty(
      chunks,
      fc.constantFrom("u8", "s16", "s24", "s32"),
      async (parts, sampleFormat) => {
        const format = { ...S16_STEREO, sampleFormat };
        const expected = await readAll(pcmStream(Buffer.concat(parts), format));
        for (const input of [Readable.from(parts), ReadableStream.from(parts)]) {
          expect(await readAll(pcmStream(input, format))).toEqual(expected);
        }
      },
    );
    await fc.assert(property, { seed: 5 });
  });

  it("pass on a source's error, and refuse a read that was not waited for", async () => {
    const source = new PassThrough();
    const stream = pcmStream(source, S16_STEREO);
    expect(() => stream.read(new Float32Array(2))).toThrow("await its ready");
    const reading = readAll(stream);
    source.destroy(new Error("unplugged"));
    await expect(reading).rejects.toThrow("unplugged");
  });

  it("stop waiting when closed, and let go of the source", async () => {
    const source = new PassThrough();
    const stream = pcmStream(source, S16_STEREO);
    const waiting = stream.ready(10);
    stream.close();
    await waiting;
    expect([stream.read(new Float32Array(20)), source.destroyed]).toEqual([0, true]);
  });
});

describe("reading", () => {
  it("tells a full read, a short one and the end apart", async () => {
    const stream = ones(5).stream();
    const block = new Float32Array(3);
    await expect(audio.readAtLeast(stream, block, 4)).rejects.toThrow("a block of 3 frames cannot hold 4");
    expect(await audio.readAtLeast(stream, block, 1)).toBe(3);
    await expect(audio.readFull(stream, block)).rejects.toMatchObject({ name: "EndOfStreamError", frames: 2 });
    await expect(audio.readFull(stream, block)).rejects.toMatchObject({ name: "EndOfStreamError", frames: 0 });
  });

  it("waits for no more than the least", async () => {
    const source = new PassThrough();
    source.write(new Uint8Array(8));
    expect(await audio.readAtLeast(pcmStream(source, S16_STEREO), new Float32Array(100), 2)).toBe(2);
  });

  it("refuses to read an endless stream whole", () => expect(readAll(audio.sine(1))).rejects.toThrow("endless"));
});

describe.each([1, 2, 4, 5, 64])("in blocks of %i frames", (size) => {
  const listOf = (stream) => [...readSamples(stream, () => size)];
  const format = { sampleRate: 1000, channels: 2 };
  const twice = (values) => values.flatMap((value) => [value, value]);

  it("fades have one gain a frame", () => {
    expect(listOf(audio.fadeIn(ones(6, format), 0.004))).toEqual(twice([0, 0.25, 0.5, 0.75, 1, 1]));
    expect(listOf(audio.fadeOut(ones(7, format), 0.004))).toEqual(twice([1, 0.75, 0.5, 0.25, 0, 0, 0]));
    expect(listOf(audio.fadeOut(audio.fadeIn(ones(2), 0), 0))).toEqual([1, 1]);
  });

  it("a loop repeats just what was read, and an empty one ends", () => {
    const looped = audio.fromStream(audio.loop(audio.fromIterable([1, 2, 3, 4, 5, 6], format)));
    expect(listOf(looped.timed(0.008).stream())).toEqual([1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6, 1, 2, 3, 4]);
    expect(audio.loop(audio.fromIterable([])).read(new Float32Array(size))).toBe(0);
  });
});

it("folds 5.1 down without its low-frequency channel and without clipping", () => {
  const fold = (frame) => [...readSamples(audio.conform(fromSamples(frame, { channels: 6 }), { channels: 2 }))];
  expect(fold([1, 1, 1, 1, 1, 1])).toEqual([1, 1]);
  expect(fold([0, 0, 0, 1, 0, 1])).toEqual([0, expect.closeTo(0.293, 3)]);
});

describe("play", () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());
  const KILOHERTZ = { sampleRate: 1000, channels: 1 };

  function recorder(format = KILOHERTZ) {
    const started = performance.now();
    const [samples, writes] = [[], []];
    const write = (block) => {
      samples.push(...block);
      writes.push([Math.round((performance.now() - started) / 10) * 10, block.length]);
    };
    return { ...format, samples, writes, write, reset: vi.fn(), close: vi.fn() };
  }

  async function run(source, options, abortAtMs?) {
    const stop = new AbortController();
    if (abortAtMs) setTimeout(() => stop.abort(), abortAtMs);
    const started = performance.now();
    const elapsed = play(source, { ...options, signal: stop.signal }).then(() => performance.now() - started);
    return (await Promise.all([elapsed, vi.runAllTimersAsync()]))[0];
  }

  it("writes the lead at once, then a block at a time, down to the last frame", async () => {
    const destination = recorder();
    const onProgress = vi.fn();
    expect(await run(ones(220, KILOHERTZ), { destination, onProgress })).toBeCloseTo(220, -1);
    expect(destination.writes).toEqual([
      [0, 100],
      [50, 50],
      [100, 50],
      [150, 20],
    ]);
    expect(onProgress).toHaveBeenLastCalledWith(0.22);
    expect(destination.close).not.toHaveBeenCalled();
  });

  it("follows its block time and lead, and can end with silence", async () => {
    const destination = recorder();
    await run(ones(70, KILOHERTZ), { destination, blockSeconds: 0.02, leadSeconds: 0.06, silenceSeconds: 0.03 });
    expect(destination.writes).toEqual([
      [0, 60],
      [20, 10],
      [70, 30],
    ]);
    expect(destination.samples.slice(69)).toEqual([1, ...new Array(30).fill(0)]);
  });

  it("fades when stopped", async () => {
    const destination = recorder();
    await run(ones(1, KILOHERTZ).repeat(), { destination }, 70);
    const expected = Array.from({ length: 225 }, (_, i) => Math.min(1, 1 - (i - 150) / 75));
    expect(maxDifference(destination.samples, expected)).toBeLessThan(1e-6);
  });

  it("stops at once, and resets the writer, when there is no fade", async () => {
    const destination = recorder();
    expect(await run(ones(1, KILOHERTZ).repeat(), { destination, fadeSeconds: 0 }, 70)).toBe(70);
    expect(destination.reset).toHaveBeenCalledOnce();
  });

  it("can be stopped while its source has stalled, and closes the source", async () => {
    const cancel = vi.fn();
    const source = new ReadableStream({ start: (feed) => feed.enqueue(new Uint8Array(120)), cancel });
    const stream = pcmStream(source, { ...KILOHERTZ, sampleFormat: "u8" });
    expect(await run(stream, { destination: recorder() }, 500)).toBeLessThan(600);
    expect(cancel).toHaveBeenCalledOnce();
  });

  it("refuses, converts or ignores another format", async () => {
    const [refused, converted, ignored] = [0, 1, 2].map(() => recorder({ sampleRate: 2000, channels: 2 }));
    await expect(run(ones(200, KILOHERTZ), { destination: refused })).rejects.toThrow("1000 Hz with 1 channel(s)");
    await run(ones(200, KILOHERTZ), { destination: converted, mismatch: "convert" });
    await run(fromSamples([1, 2, 3, 4], KILOHERTZ), { destination: ignored, mismatch: "ignore" });
    expect([refused.samples, converted.samples.length, ignored.samples]).toEqual([[], 800, [1, 2, 3, 4]]);
  });

  it("reports bad options and a failed write", async () => {
    const source = ones(500, KILOHERTZ);
    await expect(run(source, { destination: recorder(), blockSeconds: 0 })).rejects.toThrow("blockSeconds must be");
    await expect(run(source, {})).rejects.toThrow('use play from "timbrel/node"');
    const write = () => Promise.reject(new Error("unplugged"));
    await expect(run(source, { destination: { ...recorder(), write } })).rejects.toThrow("unplugged");
  });
});
