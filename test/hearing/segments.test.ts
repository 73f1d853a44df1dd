import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromSamples, sine } from "../../src/audio/index.ts";
import { adjustSilence, Hearing, Kwta, readSignal, splitChannels } from "../../src/hearing/index.ts";
import { collect, whiteNoise } from "./support.ts";

const RATE = 16_000;
const tone = (hertz, length = 4000) =>
  Float32Array.from({ length }, (_, n) => Math.sin((2 * Math.PI * hertz * n) / RATE));
const column = ({ shape, data }, step) => [...data].filter((_, at) => at % shape[1] === step);
const row = ({ shape, data }, index) => [...data.subarray(index * shape[1], (index + 1) * shape[1])];
const peakOf = (values) => values.indexOf(Math.max(...values));

describe("the stages", () => {
  it("put a tone's power in its bin and its band", () => {
    const hearing = new Hearing(RATE);
    const segment = hearing.segment(tone(1000), 1);
    expect(column(segment.power, 3)[25]).toBeCloseTo(200 ** 2, 1);
    const band = peakOf(column(segment.mel, 3));
    expect(hearing.melBank.edgesHz[band]).toBeLessThan(1000);
    expect(hearing.melBank.edgesHz[band + 2]).toBeGreaterThan(1000);
  });

  it("give silence exactly no power, even beside a loud step", () => {
    const signal = new Float32Array(9000).fill(1, 1103, 1500);
    const segment = new Hearing(44_100, { borderSteps: 0 }).segment(signal, 0);
    expect(Math.max(...column(segment.power, 0))).toBe(0);
    expect(column(segment.mel, 0)).toEqual(new Array(32).fill(-10));
    expect(column(segment.power, 1)[0]).toBeCloseTo(397 ** 2, 5);
  });

  it("sum each step's log power into its energy, and take deltas by regression", () => {
    const segment = new Hearing(RATE, { power: { logOffset: 0 } }).segment(whiteNoise(4000), 0);
    for (const [step, energy] of segment.energy.data.entries()) {
      expect(energy).toBeCloseTo(
        column(segment.logPower, step).reduce((a, b) => a + b),
        8,
      );
    }
    expect(row(segment.mfcc, 0)).toEqual([...segment.energy.data]);
    const c = row(segment.mfcc, 4);
    expect(row(segment.deltas, 4)[5]).toBeCloseTo((c[6] - c[4] + 2 * (c[7] - c[3])) / 10, 10);
    expect(row(segment.deltas, 4)[0]).toBeCloseTo((c[1] - c[0] + 2 * (c[2] - c[0])) / 10, 10);
  });

  it("keep narrow bands finite, unless compatible", () => {
    const [fixed, compatible] = [false, true].map(
      (compatible) => new Hearing(RATE, { compatible, mel: { bands: 80 } }),
    );
    const missing = (hearing) =>
      column(hearing.segment(whiteNoise(4000), 1).mel, 2).flatMap((level, band) => (Number.isNaN(level) ? band : []));
    expect(fixed.melBank.narrowBands).toHaveLength(5);
    expect(missing(compatible)).toEqual(fixed.melBank.narrowBands);
    expect(missing(fixed)).toEqual([]);
  });

  it.each([
    [8000, {}],
    [11_025, { windowMs: 25.1 }],
    [44_100, { mel: { highHz: 22_050 } }],
    [RATE, { mel: { bands: 4 } }],
    [RATE, { segmentMs: 2500 }],
  ])("work at %i Hz with %j", (rate, options) => {
    const { mfcc, deltas } = new Hearing(rate, options).segment(whiteNoise(50_000), 0);
    expect([...mfcc.data, ...deltas.data].every(Number.isFinite)).toBe(true);
  });

  it("answer an onset with the Gabor filter that runs along time, and leave few winners", () => {
    const signal = whiteNoise(4000).map((sample, n) => sample * (n < 2000 ? 0.01 : 1));
    const { gabor, kwta } = new Hearing(RATE).segment(signal, 1);
    expect(gabor.shape).toEqual([9, 2, 2, 4]);
    expect(peakOf([...gabor.data]) % 4).toBe(2);
    expect(kwta.data[peakOf([...gabor.data])]).toBeGreaterThan(0.9);
    expect(kwta.data.filter((activity) => activity > 0.5).length).toBeLessThan(kwta.data.length / 4);
  });

  it("keep the lowest bands and earliest times when there are fewer positions", () => {
    const [all, few] = [{}, { bandPositions: 2, timePositions: 1 }].map(
      (gabor) => new Hearing(RATE, { gabor }).segment(whiteNoise(4000), 1).gabor,
    );
    expect([...few.data]).toEqual([...all.data.subarray(0, 8), ...all.data.subarray(16, 24)]);
  });

  it("settle alike whatever came before", () => {
    const kwta = new Kwta([2, 1, 2, 2]);
    const drive = (scale) => ({
      shape: [2, 1, 2, 2],
      data: Float64Array.of(1, 0, 0.2, 0.5, 0, 2, 0.1, 0).map((x) => x * scale),
    });
    const first = kwta.apply(drive(1));
    kwta.apply(drive(5));
    expect(kwta.apply(drive(1))).toEqual(first);
  });
});

it("streams the segments that it gives from memory", async () => {
  const cases = fc.record({
    length: fc.integer({ min: 1, max: 30_000 }),
    strideMs: fc.constantFrom(40, 100, 900),
    borderSteps: fc.integer({ min: 0, max: 5 }),
    shiftMs: fc.integer({ min: -300, max: 300 }),
    pad: fc.constantFrom(undefined, 0.25),
  });
  const property = fc.asyncProperty(cases, async ({ length, shiftMs, pad, ...framing }) => {
    const hearing = new Hearing(RATE, { ...framing, windowMs: 4 });
    const samples = whiteNoise(length);
    const streamed = await collect(hearing.stream(fromSamples(samples, { sampleRate: RATE }), { shiftMs, pad }));
    const whole = [...hearing.segments(pad === undefined ? samples : hearing.layout.pad(samples, pad), { shiftMs })];
    const digest = ({ index, validSteps, energy }) => [index, validSteps, ...energy.data];
    expect(streamed.map(digest)).toEqual(whole.map(digest));
  });
  await fc.assert(property, { seed: 8, numRuns: 40 });
});

describe("preparing a signal", () => {
  const samples = Float32Array.of(1, 10, 2, 20, 3, 30, 4, 40);
  const read = async (options) => [
    ...(await readSignal(fromSamples(samples, { sampleRate: 1000, channels: 2 }), options)),
  ];

  it("mixes or picks channels, then trims, then adds silence", async () => {
    expect(await read({})).toEqual([5.5, 11, 16.5, 22]);
    expect(await read({ channel: 1, startMs: 1, endMs: 3, silenceMs: 2 })).toEqual([0, 0, 20, 30]);
    expect(splitChannels({ samples, channels: 2 }).map((each) => [...each])).toEqual([
      [1, 2, 3, 4],
      [10, 20, 30, 40],
    ]);
    expect([...adjustSilence(samples, 1000, { wantedMs: 1, existingMs: 7.5 }).signal]).toEqual([4, 40]);
  });

  it("refuses what is not there", async () => {
    await expect(read({ channel: 2 })).rejects.toThrow("there is no channel 2");
    await expect(read({ endMs: 5 })).rejects.toThrow("only 4 ms long");
    await expect(read({ startMs: 4 })).rejects.toThrow("only 4 ms long");
    await expect(read({ startMs: 2, endMs: 2 })).rejects.toThrow("must be later");
    await expect(readSignal(sine(440))).rejects.toThrow("endless");
    await expect(readSignal(fromSamples([0, Number.NaN]))).rejects.toThrow("NaN");
    await expect(collect(new Hearing(RATE).stream(sine(440)))).rejects.toThrow("44100 Hz");
    expect(() => adjustSilence(samples, 1000, { wantedMs: 0, existingMs: 9 })).toThrow("cannot remove 9");
  });
});

it.each([
  [{ mel: { highHz: 9000 } }, "holds none above 8000 Hz"],
  [{ mel: { lowHz: 8000 } }, "below the highest"],
  [{ coefficients: 33 }, "from 1 to 32"],
  [{ windowMs: 0.01 }, "less than a sample"],
  [{ stepMs: Number.NaN }, "finite number"],
  [{ windowsMs: 20 }, 'no setting "windowsMs"'],
  [{ compatible: true, segmentMs: 2500 }, "no more steps"],
  [{ gabor: { steps: 15 } }, "does not fit"],
  [{ gabor: { timePositions: 3 } }, "from 1 to 2"],
  [{ gabor: { filters: [{ disabled: true }] } }, "at least one filter"],
  [{ gabor: { layout: "flat" }, kwta: { by: "pool" } }, 'needs the Gabor layout "pools"'],
  [{ gabor: { layout: "flat" }, neighbourInhibition: true }, 'needs the Gabor layout "pools"'],
  [{ gabor: { filters: [{}, {}, {}, {}, {}] }, neighbourInhibition: true }, "at most 4"],
])("refuses %j", (options, reason) => {
  expect(() => new Hearing(RATE, options)).toThrow(reason);
});
