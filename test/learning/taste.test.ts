import { describe, expect, it } from "vitest";
import { AUDITION, Evolution, Taste, TRAITS } from "../../src/match/learning/index.ts";
import { TraitMeter } from "../../src/match/learning/taste/traits.ts";
import { renderNote } from "../../src/match/note.ts";
import { Random } from "../../src/neural/index.ts";
import { checkInstrument, presetInstrument } from "../../src/song/index.ts";

const meter = new TraitMeter();
const hear = (wave) => meter.measure(Float32Array.from({ length: 44_100 }, (_, at) => wave(at / 44_100)));
const tone = (hertz, decay, gain = 0.5) =>
  hear((time) => gain * Math.sin(2 * Math.PI * hertz * time) * Math.exp(-decay * time));
const trait = ({ traits }, name) => traits[TRAITS.findIndex((each) => each.name === name)];
const peakOf = (sound) => sound.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

describe("traits", () => {
  it("follow the sound, and not its level", () => {
    const [plain, random] = [tone(900, 20), new Random(1)];
    const higher = {
      brightness: tone(3000, 20),
      sheen: tone(6000, 20),
      body: tone(100, 20),
      length: tone(400, 3),
      sustain: tone(400, 3),
      tail: tone(400, 3),
      attack: hear((time) => time * Math.sin(2500 * time)),
      noise: hear(() => random.around(1)),
      movement: hear(() => random.around(1)),
      sweep: hear((time) => Math.sin(20_000 * time * time)),
    };
    for (const { name } of TRAITS) expect(trait(higher[name], name), name).toBeGreaterThan(trait(plain, name) + 0.15);
    expect(tone(900, 20, 0.5 / 64)).toEqual(plain);
  });
});

describe("a taste", () => {
  const lessons = [200, 3000, 300, 2400, 250, 4000].map((hertz) => [tone(hertz, 5), hertz > 1000]);
  function taught() {
    const taste = new Taste();
    return [taste, lessons.map(([sound, kept]) => taste.learn(sound, kept))];
  }

  it("is surprised less and less, and judges sounds that it has not heard", () => {
    const [taste, dopamines] = taught();
    expect([dopamines[0], dopamines[1] > 1, Math.abs(dopamines[4]) < 0.8]).toEqual([-1, true, true]);
    expect(taste.predict(tone(3400, 7))).toBeGreaterThan(taste.predict(tone(220, 7)) + 0.4);
  });

  it("learns through dopamine alone", () => {
    const taste = new Taste();
    taste.network.layer("RWDopamine").lesion([0]);
    for (const [sound, kept] of lessons) taste.learn(sound, kept);
    expect(taste.predict(lessons[1][0])).toBe(0);
  });

  it("is stored as JSON, and can be reset", () => {
    const [taste] = taught();
    const stored = JSON.parse(JSON.stringify(taste));
    expect(new Taste(stored).predict(lessons[1][0])).toBe(taste.predict(lessons[1][0]));
    taste.reset();
    expect([taste.predict(lessons[1][0]), taste.answers]).toEqual([0, []]);
    expect(() => new Taste({ ...stored, version: 2 })).toThrow("not 2");
    stored.answers[2].traits.pop();
    expect(() => new Taste(stored)).toThrow("the traits of answer 3");
  });
});

describe("an evolution", () => {
  it("moves the way that it is led, with playable instruments at about the level of the first", () => {
    const brightnessFor = (direction) => {
      const evolution = new Evolution(presetInstrument("chip-square"), { seed: 1 });
      const start = trait(evolution.origin, "brightness");
      const offers = Array.from({ length: 22 }, () => {
        const offer = evolution.next();
        evolution.answer(direction * (trait(offer, "brightness") - start) > 0.02);
        return offer;
      }).slice(-8);
      for (const { instrument } of offers.slice(-3)) {
        expect(checkInstrument(instrument).filter(({ severity }) => severity === "error")).toEqual([]);
        const level = peakOf(renderNote(instrument, AUDITION)) / peakOf(evolution.origin.sound);
        expect(Math.abs(Math.log2(level))).toBeLessThan(2.2);
      }
      expect(new Set(offers.map(({ sketch }) => String(sketch))).size).toBe(8);
      return offers.filter((offer) => direction * (trait(offer, "brightness") - start) > 0.02).length;
    };
    expect(brightnessFor(1)).toBeGreaterThanOrEqual(5);
    expect(brightnessFor(-1)).toBeGreaterThanOrEqual(5);
  });

  it("needs a sound to start from, and an offer to answer", () => {
    expect(() => new Evolution({ name: "Reverb", numVoices: 1, units: [] })).toThrow("Reverb makes no sound by itself");
    expect(() => new Evolution(presetInstrument("chip-sine")).answer(true)).toThrow("call next() first");
  });
});
