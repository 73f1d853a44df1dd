import { describe, expect, it } from "vitest";
import { midiToPitch } from "../../src/audio/pitch.ts";
import * as m from "../../src/modular/index.ts";
import { amplitudeAt } from "../support/signals.ts";
import { largestDifference, peak, renderVoice, rms, sequence } from "./support.ts";

const RATE = 44100;
const decibels = (ratio) => 20 * Math.log10(ratio);
const mean = (samples) => samples.reduce((sum, sample) => sum + sample, 0) / samples.length;

/** The strongest frequency within a semitone of `near`. */
function measurePitch(samples, near, sampleRate = RATE) {
  const strengthAt = (cents) => amplitudeAt(samples, near * 2 ** (cents / 1200), sampleRate);
  let best = 0;
  for (const [reach, step] of [
    [100, 4],
    [4, 0.25],
  ]) {
    const tried = Array.from({ length: (2 * reach) / step + 1 }, (_, index) => best - reach + index * step);
    const strengths = tried.map(strengthAt);
    best = tried[strengths.indexOf(Math.max(...strengths))];
  }
  return best;
}

describe("the tuned string", () => {
  const centsOff = (node, note, options = {}, sampleRate = RATE) => {
    const hz = midiToPitch(note);
    const frames = Math.round((40 * sampleRate) / hz);
    const samples = renderVoice(({ note }) => node({ ...options, hz: note.hz }), frames, { note: { hz }, sampleRate });
    return Math.abs(measurePitch(samples, hz, sampleRate));
  };

  it("is within 2 cents on every note from C2 to C7, where the pluck is not", () => {
    const errors = Array.from({ length: 61 }, (_, step) => centsOff(m.tunedString, 36 + step));
    expect(Math.max(...errors)).toBeLessThan(2);
    expect(centsOff(m.pluck, 96, { burst: 0.0004 })).toBeGreaterThan(20);
  });

  it("stays so when dull, bright or short, and at 48 kHz", () => {
    for (const note of [36, 67, 96]) {
      for (const options of [{ brightness: 0 }, { brightness: 1 }, { decay: 0.5, position: 0.5 }]) {
        expect(centsOff(m.tunedString, note, options, 48000)).toBeLessThan(2);
      }
    }
  });

  it.each([65.4, 440, 2093])("at %d Hz falls by 60 dB in its decay time, and has no offset", (hz) => {
    const samples = renderVoice(() => m.tunedString({ hz, decay: 2 }), 2 * RATE);
    const levelFrom = (start) => amplitudeAt(samples.subarray(start * RATE, (start + 0.25) * RATE), hz);
    expect(decibels(levelFrom(1.25) / levelFrom(0.25))).toBeCloseTo(-30, 0);
    expect(Math.abs(mean(samples.subarray(RATE)))).toBeLessThan(1e-4);
    expect(peak(samples)).toBeLessThan(1.3);
  });
});

describe("oscillators", () => {
  it("pulse aliases far less than a pulse with one smooth edge, and has the width asked for", () => {
    const options = { hz: 2637, width: 0.3 };
    const [clean, half] = [m.pulse, m.blepPwm].map((node) => renderVoice(() => node(options), RATE));
    const aliases = (samples) =>
      Math.hypot(...[15, 16, 17, 18].map((k) => amplitudeAt(samples, Math.abs(RATE - k * 2637))));
    expect(decibels(aliases(clean) / aliases(half))).toBeLessThan(-25);
    expect(mean(clean)).toBeCloseTo(2 * 0.3 - 1, 3);
    expect(amplitudeAt(clean, 2637)).toBeCloseTo((4 / Math.PI) * Math.sin(0.3 * Math.PI), 1);
  });

  it("wrap a step of more than a turn", () => {
    const [plain, fast] = [441, 441 + 2 * RATE].map((hz) => renderVoice(() => m.oscillator("sine", { hz }), 200));
    expect(largestDifference(fast, plain)).toBeLessThan(1e-3);
  });

  it("keep the rate of a very slow LFO", () => {
    const samples = renderVoice(() => m.oscillator("saw", { hz: 0.01, phase: 0.8 }), 5 * RATE);
    expect(samples.at(-1)).toBeCloseTo(1 - 2 * 0.85, 3);
  });

  it("noise is white, and two of them differ", () => {
    const pair = renderVoice(() => [m.noise(), m.noise()], RATE);
    const [left, right] = [0, 1].map((side) => pair.filter((_, index) => index % 2 === side));
    expect(rms(left)).toBeCloseTo(Math.sqrt(1 / 3), 2);
    for (const other of [right, left.subarray(1), left.subarray(2)]) {
      expect(Math.abs(mean(other.map((sample, index) => sample * left[index])))).toBeLessThan(0.01);
    }
  });

  it("the formant oscillator takes formants of your own", () => {
    const preset = [1500, 3000, 4000, 5000].map((hz, index) => ({ hz, gain: Number(index === 0) }));
    const samples = renderVoice(() => m.formantOscillator({ hz: 100, preset }), RATE).subarray(4410);
    expect(amplitudeAt(samples, 1500)).toBeGreaterThan(4 * amplitudeAt(samples, 800));
  });
});

describe("the envelope", () => {
  const frames = (count) => count / RATE;

  it("takes a time of zero at once", () => {
    const samples = renderVoice(() => m.adsr({ attack: 0, decay: 0, sustain: 0.5, release: 0 }), 4);
    expect([...samples]).toEqual([1, 0.5, 0, 0]);
  });

  it("falls from where it is when its sustain is 0", () => {
    const options = { attack: frames(100), decay: 1, sustain: 0, release: frames(10), hold: true };
    const samples = renderVoice(() => m.adsr(options), 70, { heldFrames: 50 });
    expect(samples[49]).toBeCloseTo(0.5, 4);
    expect(samples[54]).toBeCloseTo(0.25, 4);
    expect(peak(samples.subarray(61))).toBe(0);
  });
});

describe("filters and effects", () => {
  const sweep = () => m.oscillator("saw", { hz: 30, gain: 15000, offset: 12000 });

  it.each(Object.entries({ biquad: m.biquad, stateVariable: m.stateVariable, fourPole: m.fourPole }))(
    "%s follows a signal at its cutoff, and survives a wild one",
    (_, filter) => {
      const through = (hz) =>
        renderVoice(
          () => filter(m.oscillator("sine", { hz: 4000 }), { mode: "lowpass", hz: hz(), resonance: 0.5 }),
          8820,
        );
      const stepped = through(() => m.oscillator("square", { hz: 5, gain: 5000, offset: 5200 }));
      expect(rms(stepped.subarray(1000, 4000))).toBeGreaterThan(30 * rms(stepped.subarray(7000, 8800)));
      expect(peak(through(sweep))).toBeLessThan(20);
    },
  );

  it("the vowel filter has its formants at any sample rate, and between vowels", () => {
    const gainAt = (hz, vowel, sampleRate) => {
      const samples = renderVoice(() => m.vowelFilter(m.oscillator("sine", { hz }), { vowel }), 9600, { sampleRate });
      return amplitudeAt(samples.subarray(4800), hz, sampleRate);
    };
    expect(gainAt(793, "A", 48000) / gainAt(793, "A", RATE)).toBeCloseTo(1, 1);
    expect(gainAt(612, 0.5, RATE)).toBeGreaterThan(3 * Math.max(gainAt(612, "A", RATE), gainAt(612, "E", RATE)));
  });

  it("a ladder driven past oscillation stays finite", () => {
    expect(peak(renderVoice(() => m.fourPole(m.noise(), { hz: 3000, resonance: 9 }), RATE))).toBeLessThan(100);
  });

  it("pan keeps a position within its sides", () => {
    expect(
      largestDifference(
        renderVoice(() => m.pan(1, sequence([-3, 7])), 2),
        [1, 0, 0, 1].map((x) => x * Math.SQRT1_2),
      ),
    ).toBeLessThan(1e-7);
  });

  it.each([1, 32, 700])("feedback reads its own result from %d frames before", (frames) => {
    const samples = renderVoice(
      () => m.feedback((earlier) => sequence([1, 0]).add(earlier.multiply(0.5)), { frames }),
      2 * frames + 1,
    );
    expect([samples[0], samples[frames], samples[2 * frames]]).toEqual([1, 0.5, 0.25]);
    expect(samples.filter(Boolean)).toHaveLength(3);
  });

  it("smooth covers 63% of a step in its time", () => {
    expect(renderVoice(() => m.smooth(1, 0.01), 441).at(-1)).toBeCloseTo(1 - 1 / Math.E, 3);
  });
});
