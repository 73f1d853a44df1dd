import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import * as audio from "../../src/audio/index.ts";
import { describeWith, sharedPath } from "../support/needs.ts";
import { amplitudeAt } from "../support/signals.ts";
import { channelOf, maxDifference, peakOf, readSamples } from "../support/songs.ts";

const { concat, fromIterable, fromSamples, sine, sum, tone } = audio;

function firstOf(sound, frames = 1000) {
  const block = new Float32Array(frames * sound.channels);
  return block.subarray(0, sound.stream().read(block) * sound.channels);
}
const listOf = (sound, frames?) => [...firstOf(sound, frames)];

async function* trickle(values, size) {
  for (let at = 0; at < values.length; at += size) yield values.slice(at, at + size);
}

describeWith(["../shared"], "the cases recorded from go-sound", () => {
  const recorded = JSON.parse(readFileSync(sharedPath("reference/audio/sounds-cases.json"), "utf8"));
  const OPERATIONS = {
    sine: ({ hz }) => sine(hz),
    square: ({ hz }) => audio.square(hz),
    sawtooth: ({ hz }) => audio.sawtooth(hz),
    triangle: ({ hz }) => audio.triangle(hz),
    simpleWave: ({ hz }) => audio.wave(hz, (phase) => phase * phase),
    silence: () => audio.silence(),
    timedSilence: ({ ms }) => audio.silence(ms / 1000),
    samples: ({ values }) => fromSamples(values),
    constant: ({ value, count }) => fromSamples(new Array(count).fill(value)),
    stream: ({ values }) => fromIterable(values),
    hzStream: ({ hz }) => audio.followFrequency(fromIterable(hz)),
    hzAmpStream: ({ pairs }) => audio.followFrequency(fromIterable(pairs, { channels: 2 })),
    timed: ({ of, ms }) => build(of).timed(ms / 1000),
    concat: ({ of }) => concat(...of.map(build)),
    sum: ({ of }) => sum(...of.map(build)),
    repeat: ({ of, count }) => build(of).repeat(count < 0 ? Infinity : count),
    multiply: ({ of, factor }) => build(of).multiply(factor),
    delay: ({ of, ms }) => build(of).delay(ms / 1000),
    linearSample: ({ of, scale }) => build(of).speed(scale),
    denseIIR: ({ of, inCoef, outCoef }) => build(of).iir(inCoef, outCoef),
    adsr: ({ of, attackMs, decayMs, sustain, releaseMs }) =>
      build(of).adsr({ attack: attackMs / 1000, decay: decayMs / 1000, sustain, release: releaseMs / 1000 }),
  };
  const build = (node) => OPERATIONS[node.op](node);

  it.each(recorded.cases)("$name", ({ sound, take, recorded: original, corrected = original }) => {
    if (corrected.fails) return expect(() => build(sound)).toThrow(RangeError);
    const built = build(sound);
    // The original has one word for endless and unknown.
    expect(Number.isFinite(built.frames) ? built.frames : "endless").toBe(corrected.length);
    expect(maxDifference(firstOf(built, take), corrected.samples)).toBeLessThanOrEqual(recorded.tolerance);
  });

  it("turns times into frames", () => {
    for (const { ms, samples } of recorded.msToSamples) expect(audio.secondsToFrames(ms / 1000)).toBe(samples);
    for (const { ns, samples } of recorded.samplesToNanoseconds) {
      expect(Math.floor(fromSamples(new Float32Array(samples)).seconds * 1e9 + 1e-6)).toBe(ns);
    }
  });
});

describe("combinators", () => {
  const four = fromSamples([1, 0.5, -0.5, 0.25]);
  const frames = (count) => count / 44100;

  it.each(
    [
      [concat(four, audio.silence(frames(1)), four.timed(frames(1))), [1, 0.5, -0.5, 0.25, 0, 1]],
      [sum(four, fromSamples([0, 0.5, 0.25])), [0.5, 0.5, -0.125]],
      [four.timed(frames(2)).delay(frames(1)).repeat(2), [0.5, 0.75, 0.5, 0.75]],
      [four.multiply(-3), [-1, -1, 1, -0.75]],
      [four.speed(0.5), [1, 0.75, 0.5, 0, -0.5, -0.125, 0.25]],
      [four.iir([1, 1], [0.5]), [1, 2, 1, 0.25]],
      [four.iir([1, 0, 0, 1], [0, 0, 0.5]), [1, 0.5, -0.5, 1.75]],
      [four.adsr({ attack: frames(2), sustain: 0.5, release: frames(2) }), [0, 0.25, -0.25, 0.0625]],
      [sum(four, fromSamples([0, 1], { channels: 2 })), [0.5, 1]],
      [fromSamples([1, 0, 0.5, 0.25], { channels: 2 }).channel(1), [0, 0.25]],
      [fromSamples([1, 0, 0.5, 0.25], { channels: 2 }).mono(), [0.5, 0.375]],
      [audio.silence(0).repeat(), []],
    ].map(([sound, samples]) => ({ name: String(sound), sound, samples })),
  )("$name", ({ sound, samples }) => {
    expect(listOf(sound)).toEqual(samples);
    expect(sound.frames).toBe(samples.length / sound.channels);
  });

  it("brings parts of different rates to the highest", () => {
    const joined = concat(tone({ sampleRate: 8000, channels: 1, pitch: 1000, seconds: 0.1 }), sine(500).timed(0.1));
    const samples = readSamples(joined.stream());
    expect([joined.sampleRate, joined.frames, samples.length]).toEqual([44100, 8820, 8820]);
    expect(amplitudeAt(samples.subarray(0, 4410), 1000)).toBeCloseTo(0.25, 3);
  });

  it("keeps every count of frames through seconds", () => {
    for (const offset of [0, 44100 * 7200]) {
      const counts = Array.from({ length: 44100 }, (_, i) => offset + i);
      expect(counts.filter((count) => audio.secondsToFrames(count / 44100) !== count)).toEqual([]);
    }
  });

  it("describes itself, and tells endless from unknown", () => {
    expect(`${sum(sine(440), audio.noise()).timed(0.5).speed(2)}`).toBe("sum(sine(440), noise(1)).timed(0.5).speed(2)");
    expect(concat(four, sine(1)).frames).toBe(Infinity);
    expect(concat(four, fromIterable([1])).frames).toBeUndefined();
    expect(sum(sine(1), fromIterable([1])).seconds).toBeUndefined();
  });

  it.each([
    [() => sine(Number.NaN), "the frequency must be a finite number, not NaN"],
    [() => four.timed(1), "fromSamples(4 frames) lasts"],
    [() => four.timed(-1), "the time must be finite and at least 0, not -1"],
    [() => four.speed(0), "the step must be from"],
    [() => four.repeat(1.5), "the count must be a whole number"],
    [() => four.channel(1), "the channel must be from 0 to 0"],
    [() => sum(), "at least one sound"],
    [() => fromIterable([1]).multiply(2).repeat(2), "cannot be repeated"],
    [() => tone({ wave: "toString" }), 'there is no wave "toString"'],
  ])("refuses bad argument %#", (make, message) => expect(make).toThrow(message));

  const { tree } = fc.letrec((again) => {
    const effect = (argument, apply) =>
      fc.tuple(again("tree"), argument).map(
        ([make, value]) =>
          (leaf) =>
            apply(make(leaf), value),
      );
    const join = (combine) =>
      fc
        .array(again("tree"), { minLength: 1, maxLength: 3 })
        .map((makers) => (leaf) => combine(...makers.map((make) => make(leaf))));
    const values = fc.array(
      fc.integer({ min: -8, max: 8 }).map((value) => value / 8),
      { maxLength: 60, size: "max" },
    );
    return {
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.tuple(values, fc.constantFrom(1, 2)).map(
          ([samples, channels]) =>
            (leaf) =>
              leaf(samples, channels),
        ),
        effect(fc.constantFrom(0.1, 0.75, 1, 1.5, 7), (sound, step) => sound.speed(step)),
        effect(fc.nat(9), (sound, count) => sound.delay(frames(count))),
        effect(fc.nat(9), (sound, count) => sound.adsr({ attack: frames(count), decay: frames(4), sustain: 0.5 })),
        effect(fc.constantFrom(0.5, -0.9), (sound, pole) => sound.iir([0.5, 0.2], [pole]).multiply(1.5)),
        join(concat),
        join(sum),
      ),
    };
  });

  it("gives its declared length, and the same samples for any block size and when fed from outside", async () => {
    const property = fc.asyncProperty(tree, fc.integer({ min: 1, max: 17 }), async (make, size) => {
      const whole = make((samples, channels) => fromSamples(samples, { channels }));
      const expected = readSamples(whole.repeat(2).stream(), () => 4096).subarray(0, whole.frames * whole.channels);
      expect(readSamples(whole.repeat(2).stream(), () => size).length).toBe(2 * whole.frames * whole.channels);
      const fed = make((samples, channels) => fromIterable(trickle(samples, 5), { channels }));
      for (const sound of [whole, fed]) {
        const got = [];
        for await (const block of audio.blocks(sound, size)) got.push(...block);
        expect(maxDifference(got, expected)).toBeLessThan(1e-6);
      }
    });
    await fc.assert(property, { seed: 3, numRuns: 150 });
  });
});

describe("the life of a sound", () => {
  function counter(close) {
    const open = () => {
      let next = 0;
      const read = (block) => {
        for (let i = 0; i < block.length; i++) block[i] = next++;
        return block.length;
      };
      return { read, close };
    };
    return audio.defineSound({ description: "counter", frames: 3, open });
  }

  it("starts afresh each time, also in two inputs at once", () => {
    const sound = counter(() => {});
    expect(listOf(concat(sound, sum(sound, sound)))).toEqual([0, 1, 2, 0, 1, 2]);
  });

  it("stops at once, reaches each part once, and may be stopped again", () => {
    const close = vi.fn();
    const stream = concat(sum(counter(close), counter(close).speed(2)).repeat(), counter(close)).stream();
    stream.read(new Float32Array(1));
    stream.close();
    stream.close();
    expect(close).toHaveBeenCalledTimes(3);
    expect(stream.read(new Float32Array(4))).toBe(0);
  });

  it("plays a wrapped stream only once", () => {
    const sound = audio.fromStream(fromSamples([0.5]).stream());
    expect(listOf(sound.multiply(2))).toEqual([1]);
    expect(() => sound.stream()).toThrow("only once");
  });
});

describe("pluck", () => {
  it.each([110, 440, 1319])("is in tune at %i Hz, and dies away", (hertz) => {
    const samples = firstOf(audio.pluck(hertz, { sustain: 0.7 }), 44100);
    const at = (cents) => amplitudeAt(samples.subarray(0, 16384), hertz * 2 ** (cents / 1200));
    expect(at(0)).toBeGreaterThan(Math.max(at(-4), at(4)));
    expect(peakOf(samples.subarray(-2000))).toBeLessThan(0.4 * peakOf(samples.subarray(0, 2000)));
  });
});

describe("tone", () => {
  // At 8 kHz and 700 Hz. As oak gives them in 16 bit, but for its faults in the triangle and the pulse.
  it.each([
    ["sine", [0, 4280, 7298, 8166, 6627, 3134, -1281, -5320]],
    ["square", [-8191, 8191, 8191, 8191, 8191, 8191, -8191, -8191]],
    ["pulse", [-8191, -8191, 8191, 8191, 8191, -8191, -8191, -8191]],
    ["saw", [8191, 6758, 5324, 3891, 2457, 1023, -409, -1843]],
    ["triangle", [-8191, -5324, -2457, 409, 3276, 6143, 7372, 4505]],
  ])("%s", (wave, expected) => {
    const samples = listOf(tone({ wave, pitch: 700, sampleRate: 8000, channels: 1 }), 8);
    expect(samples.map((sample) => Math.trunc(sample * 32767))).toEqual(expected);
  });

  it("is a second of A4 in stereo at a quarter of full scale, unless told otherwise", () => {
    const samples = readSamples(tone().stream());
    expect(samples.length).toBe(88200);
    expect(amplitudeAt(channelOf(samples, 1), 440)).toBeCloseTo(0.25, 4);
    expect(amplitudeAt(firstOf(tone({ detune: -12, volume: 3, channels: 1 }), 9000), 220)).toBeCloseTo(1, 3);
    expect(tone({ seconds: Infinity }).frames).toBe(Infinity);
    expect(peakOf(firstOf(tone({ wave: "square", pitch: audio.REST })))).toBe(0);
  });

  it("takes the mean of several waves, yours among them", () => {
    const waves = ["saw", (_phase, frame) => frame];
    expect(listOf(tone({ wave: waves, pitch: 11025, volume: 1, channels: 1 }), 3)).toEqual([0.5, 0.75, 1]);
  });

  it.each([0.1, 0.25, 0.8])("has a pulse that is high for %d of its period", (pulseWidth) => {
    const samples = listOf(tone({ wave: "pulse", pulseWidth, pitch: 44.1, channels: 1 }));
    expect(samples.filter((sample) => sample > 0).length / 1000).toBeCloseTo(pulseWidth, 2);
  });

  it("has uniform noise that its seed repeats", () => {
    const samples = listOf(tone({ wave: "noise", volume: 1, channels: 1, seed: 7 }), 20000);
    expect(samples.filter((sample) => sample >= 0.5 && sample < 1).length / 20000).toBeCloseTo(0.25, 1.7);
    expect(samples).toEqual(listOf(audio.noise(7), 20000));
    expect(samples).not.toEqual(listOf(audio.noise(8), 20000));
  });
});

describe("pitch", () => {
  it("reads and prints note names", () => {
    expect(audio.pitch("A4")).toBe(440);
    for (const name of ["C#4", "Db4", "C4#", "C4s", "D4b", "c♯4"]) expect(audio.pitch(name)).toBeCloseTo(277.183, 3);
    for (let note = 0; note < 128; note++) {
      expect(audio.pitchToMidi(audio.pitch(audio.pitchName(audio.midiToPitch(note))))).toBeCloseTo(note, 9);
    }
    expect(audio.pitchName(audio.pitch("Bb3"))).toBe("A#3");
    expect(() => audio.pitch("H4")).toThrow('"H4" is not a note name');
  });

  it("moves and rounds, and leaves a rest a rest", () => {
    expect(audio.transposePitch(440, -12)).toBe(220);
    expect(audio.nearestPitch(452)).toBe(440);
    expect([audio.isAccidental(454), audio.isAccidental(452)]).toEqual([true, false]);
    expect([audio.transposePitch(audio.pitch("Rest"), 2), audio.nearestPitch(0)]).toEqual([audio.REST, audio.REST]);
  });

  it("is detected per channel, as the audio passes unchanged", () => {
    const samples = Float32Array.from({ length: 2000 }, (_, i) =>
      Math.sin((Math.PI * (i & ~1) * (i % 2 ? 1234 : 440)) / 44100),
    );
    const detector = audio.detectPitch(fromSamples(samples, { channels: 2 }));
    expect(readSamples(detector, () => 7)).toEqual(samples);
    expect(detector.pitches.map(Math.round)).toEqual([440, 1234]);
  });
});
