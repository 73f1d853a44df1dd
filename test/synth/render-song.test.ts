import { findStems, renderSong, SongError } from "timbrel";
import { describe, expect, it } from "vitest";
import { ENGINES } from "../support/engines.ts";
import { Random, randomSampleBank, randomSong } from "../support/random-patch.ts";
import {
  constant,
  instrument,
  maxDifference,
  oscillator,
  out,
  peakOf,
  readSamples,
  songOf,
  unit,
} from "../support/songs.ts";

describe.each(ENGINES)("$name engine", ({ engine }) => {
  it.each([1, 2, 3, 4, 5, 6])("gives a slice of random song %i as the whole has it, in any blocks", (seed) => {
    const song = randomSong(seed);
    const options = { engine, samples: randomSampleBank() };
    const [wholeSync, sliceSync] = [[], []];
    const whole = readSamples(
      renderSong(song, { ...options, onSync: (values, row) => wholeSync.push([row, ...values]) }),
    );
    const onSync = (values, row) => sliceSync.push([row, ...values]);
    const random = new Random(seed);
    const slice = readSamples(renderSong(song, { ...options, from: 0.05, to: 0.15, onSync }), () => random.int(1, 700));
    expect(maxDifference(slice, whole.subarray(2 * 2205, 2 * 6615))).toBe(0);
    expect(sliceSync).toEqual(wholeSync.slice(Math.ceil(2205 / 256), Math.ceil(6615 / 256)));
  });

  it("gives stems that add up to the mix, through a shared effect and a side-chain", () => {
    const toReverb = unit("outaux", { outgain: 64, auxgain: 64 });
    const reverb = unit("delay", { pregain: 64, feedback: 64 }, { varargs: [500] });
    const patch = [
      instrument([oscillator(), unit("send", { amount: 96, target: 1 }), toReverb]),
      instrument([oscillator(), unit("gain", { gain: 64 }, { id: 1 }), toReverb]),
      instrument([oscillator({ lfo: 1 }), unit("send", { amount: 70, target: 1, sendpop: 1 })]),
      instrument([unit("in", { channel: 2 }), reverb, out()]),
    ];
    const render = (volumes?) => readSamples(renderSong(songOf(patch, [[60], [85]]), { engine, volumes }));
    expect(findStems(patch).map((stem) => stem.instrument)).toEqual([0, 1]);
    const [first, second] = findStems(patch).map(({ volumes }) => render(volumes));
    expect(Math.min(peakOf(first), peakOf(second))).toBeGreaterThan(0.3);
    expect(
      maxDifference(
        first.map((sample, i) => sample + second[i]),
        render(),
      ),
    ).toBeLessThan(1e-4);
  });
});

const steady = (...units) => songOf([instrument([...units, constant(0.5), out()])], [[60, 1]]);

it("knows its length, unless a speed unit acts", () => {
  const frames = (options) => renderSong(steady(), options).frames;
  expect([{}, { from: 0.1 }, { to: 0.05 }, { to: 9 }, { from: 9 }].map(frames)).toEqual([8820, 4410, 2205, 8820, 0]);
  expect(renderSong(steady(constant(0), unit("speed"))).frames).toBeUndefined();
});

it("is empty past the end of a song of unknown length", () => {
  const stream = renderSong(steady(constant(0), unit("speed")), { from: 9 });
  expect([readSamples(stream).length, stream.progress]).toEqual([0, 1]);
});

it("refuses a bad song and a bad range before any read", () => {
  expect(() => renderSong({ ...steady(), bpm: 0 })).toThrow(SongError);
  expect(() => renderSong(steady(), { from: 2, to: 1 })).toThrow(RangeError);
  expect(() => renderSong(steady(), { from: NaN })).toThrow(RangeError);
});
