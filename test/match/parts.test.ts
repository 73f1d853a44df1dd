import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Comparison, Ear, energyOf } from "../../src/match/distance.ts";
import { withGain } from "../../src/match/finish.ts";
import { renderNote, soundDistance, varyInstrument } from "../../src/match/index.ts";
import { NotePlayer } from "../../src/match/note.ts";
import { Random } from "../../src/match/random.ts";
import { CmaEs } from "../../src/match/search/cma-es.ts";
import { Judge } from "../../src/match/search/judge.ts";
import { refine } from "../../src/match/search/refine.ts";
import { Trial } from "../../src/match/search/trial.ts";
import { describeTarget } from "../../src/match/target/target.ts";
import { inMono, removalsOf } from "../../src/match/variation/removals.ts";
import { checkInstrument, createUnit, listPresets, presetInstrument } from "../../src/song/index.ts";
import { whiteNoise } from "../hearing/support.ts";
import { drum, levelOf, pluck } from "./support.ts";

describe("CMA-ES", () => {
  const sphere = (x) => x.reduce((sum, value) => sum + value ** 2, 0);
  const ellipsoid = (x) => sphere(x.map((value, i) => 10 ** (i / 2) * (value + (x[i + 1] ?? 0))));
  const rosenbrock = (x) =>
    x.slice(1).reduce((sum, next, i) => sum + 100 * (next - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0);

  it.each([
    ["a sphere", sphere, 1500],
    ["a narrow, tilted ellipsoid", ellipsoid, 4000],
    ["Rosenbrock's valley", rosenbrock, 5000],
  ])("finds the bottom of %s in six dimensions", (_, cost, evaluations) => {
    const strategy = new CmaEs(new Array(6).fill(0.3), 0.5, new Random(1));
    for (let used = 0; used < evaluations; used += strategy.population) strategy.tell(strategy.ask().map(cost));
    expect(cost(strategy.mean)).toBeLessThan(1e-9);
  });
});

describe("the distance", () => {
  it("ignores level, grows with the difference, and is about 3 dB between takes of noise", () => {
    expect(
      soundDistance(
        pluck(),
        pluck().map((sample) => sample / 50),
      ),
    ).toBeLessThan(0.01);
    const distances = [pluck(222), pluck(233), drum()].map((other) => soundDistance(pluck(), other));
    expect(distances).toEqual(distances.toSorted((a, b) => a - b));
    expect(distances[0]).toBeGreaterThan(0.1);
    expect(Math.abs(soundDistance(whiteNoise(44100, 1), whiteNoise(44100, 2)) - 2.8)).toBeLessThan(0.4);
    expect(() => soundDistance(new Float32Array(99), pluck())).toThrow("silent");
  });

  it("is not lowered by hiss where the recording is silent", () => {
    const hiss = whiteNoise(pluck().length);
    const distances = [0, 0.003, 0.01].map((level) =>
      soundDistance(
        pluck(),
        pluck(233).map((sample, n) => sample + level * hiss[n]),
      ),
    );
    expect(distances).toEqual(distances.toSorted((a, b) => a - b));
  });

  it("is estimated closely by a sketch of a few frames", () => {
    const [piano, harp] = ["piano", "harp"].map((name) => renderNote(presetInstrument(name)));
    const sketch = new Comparison(new Ear(), piano).sketch(new Random(1));
    const estimate = sketch.compare(harp, energyOf(harp), new Float32Array(sketch.levels.length));
    expect(Math.abs(estimate / soundDistance(piano, harp) - 1)).toBeLessThan(0.1);
  });
});

it("turns displaced knobs back in a few renders each", () => {
  const instrument = presetInstrument("saw-bass");
  const judge = new Judge(describeTarget(renderNote(instrument, { note: 60, seconds: 0.5 })));
  instrument.units.find(({ type }) => type === "filter").parameters.frequency += 12;
  instrument.units[0].parameters.decay -= 5;
  const random = new Random(1);
  const trial = new Trial(
    { judge, random, sketch: judge.whole.sketch(random), isSpent: () => false },
    { units: instrument.units, note: 60, heldRows: undefined },
  );
  const before = trial.distance;
  refine(trial, 8, 0);
  expect(before).toBeGreaterThan(3);
  expect(trial.distance).toBeLessThan(before / 8);
  expect(judge.evaluations).toBeLessThan(8 * trial.knobs.length);
});

it("rules out a candidate that is nearly blowing up, or that no gain could make loud enough", () => {
  const judge = new Judge(describeTarget(drum()));
  const distanceWith = (...effects) => {
    const units = [createUnit("noise"), ...effects, createUnit("pan"), createUnit("out", { gain: 128 })];
    return judge.score(new NotePlayer(units), { units, note: 72, heldRows: undefined }).distance;
  };
  expect(distanceWith()).toBeLessThan(Infinity);
  expect(
    [0, 128].map((decibels) => distanceWith(createUnit("dbgain", { decibels }), createUnit("dbgain", { decibels }))),
  ).toEqual([Infinity, Infinity]);
});

describe("variation", () => {
  const names = listPresets()
    .filter(({ category }) => category !== "master")
    .map(({ name }) => name);
  const problemsOf = (units) => checkInstrument({ numVoices: 1, units }).map(({ message }) => message);

  it("keeps any line of descent a clean instrument of whole numbers, within its size", () => {
    const property = fc.property(fc.constantFrom(...names), fc.nat(), (name, seed) => {
      let instrument = presetInstrument(name);
      const maxUnits = Math.max(instrument.units.length, 30);
      for (let generation = 0; generation < 10; generation++) {
        const before = structuredClone(instrument);
        const child = varyInstrument(instrument, { seed: seed + generation, amount: 0.9, maxUnits });
        expect(instrument).toEqual(before);
        expect(problemsOf(child.units)).toEqual([]);
        expect(child.units.length).toBeLessThanOrEqual(maxUnits);
        expect(child.units.flatMap(({ parameters }) => Object.values(parameters)).every(Number.isInteger)).toBe(true);
        instrument = child;
      }
    });
    fc.assert(property, { seed: 8, numRuns: 60 });
  });

  it("follows its seed and its amount", () => {
    const harp = presetInstrument("harp");
    expect(varyInstrument(harp, { seed: 1, amount: 0 })).toEqual(harp);
    expect(varyInstrument(harp, { seed: 1 })).toEqual(varyInstrument(harp, { seed: 1 }));
    expect(varyInstrument(harp, { seed: 1 })).not.toEqual(varyInstrument(harp, { seed: 2 }));
  });

  it("takes parts out of every preset, or folds it to mono, and leaves no loose ends", () => {
    for (const name of names) {
      const { units } = presetInstrument(name);
      expect(removalsOf(units).length, name).toBeGreaterThan(0);
      for (const rest of [...removalsOf(units), inMono(units) ?? units]) expect(problemsOf(rest), name).toEqual([]);
    }
  });
});

it.each([-60, -50, -21, -6, 0, 9, 35, 52])("sets a level %i dB away to within half a decibel", (decibels) => {
  const instrument = presetInstrument("harp");
  const levelWith = (units) => levelOf(renderNote({ ...instrument, units }, { seconds: 0.1 }));
  const change = levelWith(withGain(instrument.units, 10 ** (decibels / 20))) - levelWith(instrument.units);
  expect(Math.abs(change - decibels)).toBeLessThan(0.5);
});
