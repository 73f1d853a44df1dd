import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { measure, midiToPitch } from "../../src/audio/index.ts";
import { assertPlayable } from "../../src/song/check.ts";
import {
  findPreset,
  listPresets,
  PRESET_LOUDNESS,
  presetInstrument,
  presetSong,
} from "../../src/song/presets/index.ts";
import { stackEffect, UNITS } from "../../src/song/units.ts";
import { renderSong } from "../../src/synth/index.ts";
import { amplitudeAt } from "../support/signals.ts";
import { channelOf, readSamples } from "../support/songs.ts";

const presets = listPresets();

/** A song that holds each note for `rows` eighths of a second. */
function playing(name, notes, rows) {
  const pattern = notes.flatMap((note) => [note, ...new Array(rows - 1).fill(1)]);
  const song = presetSong(name);
  song.score.rowsPerPattern = pattern.length;
  song.score.tracks[0].patterns = [pattern];
  return renderSong(song);
}

/** The centre of the power within a semitone of a pitch, so that vibrato and detuned copies count by their mean. */
function centsOff(samples, hertz) {
  let power = 0;
  let moment = 0;
  for (let cents = -120; cents <= 120; cents += 8) {
    const each = amplitudeAt(samples, hertz * 2 ** (cents / 1200)) ** 4;
    power += each;
    moment += each * cents;
  }
  return moment / power;
}

describe("the list", () => {
  it("has a whole kit and every family, under distinct names", () => {
    expect(presets.length).toBeGreaterThanOrEqual(48);
    expect(new Set(presets.map(({ name }) => name)).size).toBe(presets.length);
    const kit = ["kick", "snare", "clap", "hat", "tom", "cymbal", "percussion"];
    const families = "bass lead chip pad strings brass wind keys organ bell pluck effect master".split(" ");
    for (const tag of [...kit, ...families]) expect(listPresets([tag]).length, tag).toBeGreaterThanOrEqual(2);
    expect(listPresets(["Chip", "kick"]).map(({ name }) => name)).toEqual(["chip-kick"]);
  });

  it("is all in the manual", () => {
    const page = readFileSync(new URL("../../docs/presets.md", import.meta.url), "utf8");
    expect(presets.filter(({ name }) => !page.includes(`\`${name}\``))).toEqual([]);
    expect(page).toContain(`${presets.length} instruments`);
  });

  it("finds a name as people type it, and suggests the nearest", () => {
    expect(findPreset("Closed Hat").name).toBe("closed-hat");
    expect(() => findPreset("marimbo")).toThrow('there is no preset "marimbo": did you mean "marimba"?');
    expect(() => findPreset("constructor")).toThrow("there is no preset");
  });

  it("builds a new copy each time", () => {
    presetInstrument("harp").units[0].parameters.attack = 99;
    expect(presetInstrument("harp", 4)).toMatchObject({ name: "Harp", numVoices: 4 });
    expect(presetInstrument("harp").units[0].parameters.attack).not.toBe(99);
  });
});

describe.each(presets)("$name", ({ name, tags, note, category }) => {
  it("is within the limits of Sointu and its x86 players", () => {
    assertPlayable(presetSong(name));
    const { units } = presetInstrument(name);
    expect(units.length).toBeLessThanOrEqual(63);
    // Sointu's Go engine misdirects a send to the 32nd unit or later.
    expect(units.findLastIndex((unit) => unit.id)).toBeLessThan(31);
    let depth = 0;
    for (const unit of units) {
      const { inputs, outputs } = stackEffect(unit);
      expect(inputs).toBeLessThanOrEqual(depth);
      depth += outputs - inputs;
      // The x87 holds eight values, and units need some of them to work in.
      expect(depth).toBeLessThanOrEqual(6);
      for (const [key, value] of Object.entries(unit.parameters)) {
        const { min, max } = UNITS[unit.type].parameters.find((parameter) => parameter.name === key);
        expect(Number.isInteger(value) && value >= min && value <= max, `${unit.type} ${key} ${value}`).toBe(true);
      }
    }
  });

  it("is as loud as the others, with room to spare", async () => {
    const { maxMomentary, peak } = await measure(renderSong(presetSong(name), { to: 4.2 }));
    expect(Math.abs(maxMomentary - PRESET_LOUDNESS), `${maxMomentary} LUFS: change its trim`).toBeLessThan(1);
    expect(peak).toBeLessThan(-6);
  });

  it("stays under full scale over a piano's range", async () => {
    expect((await measure(playing(name, [33, 60, 96, 120], 1))).peak).toBeLessThan(0);
  });

  if (tags.includes("unpitched") || category === "master") return;
  it("is in tune, in the right octave", () => {
    const notes = [note, note + 11];
    const samples = channelOf(readSamples(playing(name, notes, 4)), 0);
    for (const [index, each] of notes.entries()) {
      const held = samples.subarray(22048 * index + 2500, 22048 * (index + 1));
      const hertz = midiToPitch(each - 12);
      expect(Math.abs(centsOff(held, hertz)), `note ${each}`).toBeLessThan(10);
      expect(amplitudeAt(held, hertz)).toBeGreaterThan(10 * amplitudeAt(held, hertz / 2));
      expect(amplitudeAt(held, hertz)).toBeGreaterThan(0.1 * amplitudeAt(held, hertz * 2));
    }
  });
});

it.each(listPresets(["master"]))("$name keeps an overloaded mix within full scale", async ({ name }) => {
  const { peak } = await measure(renderSong(presetSong(name), { to: 0.3, volumes: [30] }));
  expect(peak).toBeLessThanOrEqual(0);
  expect(peak).toBeGreaterThan(-12);
});
