import { listPresets, presetInstrument } from "../../song/presets/presets.ts";
import { buildUnits } from "../../song/presets/recipe.ts";
import {
  adsr,
  bandpass,
  bend,
  drive,
  highpass,
  lowpass,
  mix,
  modulate,
  noise,
  open,
  pulse,
  type Steps,
  sine,
  slope,
  square,
  step,
  string,
  times,
} from "../../song/presets/steps.ts";
import type { Unit } from "../../song/types.ts";
import { hertzToNote, noteToHertz } from "../note.ts";
import type { Overtone } from "../target/partials.ts";
import type { Target } from "../target/target.ts";
import { knobsOf, STEPS_PER_SEMITONE } from "../variation/knobs.ts";
import { audible, clamp, cutoff, shaped, vibratoFor, wobbler } from "../variation/parts.ts";
import { inMono } from "../variation/removals.ts";
import { copyUnits, isOutput, isTone } from "../variation/stack.ts";
import type { Candidate } from "./judge.ts";

/** Where a search starts. Of those in one family, only the nearest are pursued. */
export interface Seed extends Candidate {
  family: "tone" | "partials" | "noise" | "preset" | "given";
}

const MIDDLE_C = 72;

/** Instruments built from what analysis found. */
function designs(target: Target, releaseSeconds: number | undefined): [Seed["family"], Steps][] {
  const { attackSeconds, fallSeconds, partials, wah } = target;
  const contour = { attackSeconds, fallSeconds, releaseSeconds };
  const ratioOf = (hertz: number): number => clamp(hertz / noteToHertz(target.note), 2 ** -5.3, 2 ** 5.3);
  const ratio = ratioOf(target.hertz);
  const loudest = Math.max(...partials.map(({ amplitude }) => amplitude));
  const brightest = Math.max(
    target.hertz,
    ...partials.filter(({ amplitude }) => amplitude > loudest / 15).map(({ hertz }) => hertz),
  );
  const voiced = (source: Steps, power = 2): Steps => shaped(() => source, 1, power, contour);
  const fading = (ms: number): Steps => [adsr(0, ms, 0, ms), drive(0.25)];
  const sweepMs = 1000 * Math.min(fallSeconds, 2);
  const filtered = (wave: Steps, sweep = fading(sweepMs)): Steps => [
    sweep,
    open("tone", 0.15),
    voiced([wave, lowpass(cutoff(brightest / 2), 1, "tone")]),
  ];
  const ringing = (partial: Overtone): Steps =>
    shaped((level) => sine({ ratio: ratioOf(partial.hertz), level }), partial.amplitude / loudest, 2, {
      ...contour,
      ...partial,
    });
  const joined = (partial: Overtone, wave = sine): Steps =>
    wave({ ratio: ratioOf(partial.hertz), level: audible(partial.amplitude / loudest) });
  const all = (parts: Steps[]): Steps => mix(parts[0]!, ...parts.slice(1));
  const hiss = (filter: Steps, level: number, fall: number): Steps =>
    shaped((share) => [noise(share), filter], level, 3, { ...contour, fallSeconds: fall });
  const drum = (drop: number): Steps => [
    fading(Math.min(sweepMs, 120)),
    bend("head", drop),
    voiced(sine({ ratio, label: "head" }), 3),
  ];

  const tones: Steps[] = [
    voiced(slope(0.9, { ratio }), 1),
    ...[0.5, 0.25, 0.125].map((width) => voiced(pulse(width, { ratio }), 1)),
    filtered(slope(0.98, { ratio })),
    filtered(slope(0.85, { ratio })),
    filtered(pulse(0.2, { ratio })),
    ...(wah ? [slope(1, { ratio }), square({ ratio })].map((wave) => filtered(wave, wobbler(wah))) : []),
    ...[1, 2].map((times) => [
      voiced(sine({ ratio: ratio * times })),
      modulate("carrier", 2),
      voiced(sine({ ratio, label: "carrier" })),
    ]),
    [
      slope(1, { ratio }),
      times(fading(15)),
      lowpass(cutoff(brightest)),
      string(0.98, 0.3),
      times(adsr(0, 1, 1, 1000 * (releaseSeconds ?? 0.2))),
    ],
  ];
  const sines: Steps[] =
    partials.length === 0
      ? []
      : [
          ...[2, 4].map((count) => all(partials.slice(0, count).map(ringing))),
          ...[3, 7].map((count) => voiced(all(partials.slice(0, count).map((partial) => joined(partial))), 3)),
          voiced(
            [all(partials.slice(0, 2).map((partial) => joined(partial, square))), bandpass(cutoff(target.hertz), 2)],
            3,
          ),
          ...[4, 16].map((drop) => mix(drum(drop), hiss(lowpass(2000), 0.1, fallSeconds / 4))),
        ];
  const noises: Steps[] = [
    ...[
      lowpass(500),
      lowpass(4000),
      bandpass(1200, 2),
      bandpass(3500),
      [highpass(6000), step("filter", { frequency: 128, resonance: 64, lowpass: 0, bandpass: 1, highpass: 0 })],
    ].map((filter) => hiss(filter, 1, fallSeconds)),
    voiced(noise(), 1),
    mix(drum(4), hiss(bandpass(3000), 0.5, fallSeconds)),
  ];
  const named = (family: Seed["family"], list: Steps[]) =>
    list.map((steps): [Seed["family"], Steps] => [family, steps]);
  return [
    ...named("tone", partials.length > 0 || target.pitch ? tones : []),
    ...named("partials", sines),
    ...named("noise", target.pitch && target.noisiness < 0.1 ? [] : noises),
  ];
}

/** Moves the oscillators of an instrument that is in tune with the keyboard to the recording's tuning. */
function tuned(units: Unit[], semitones: number): Unit[] {
  for (const knob of knobsOf(units.filter(isTone), true)) {
    if (knob.name === "pitch")
      knob.value = clamp(knob.value + Math.round(semitones * STEPS_PER_SEMITONE), knob.low, knob.high);
    if (knob.name === "detune") {
      const { parameters } = knob.unit!;
      parameters.transpose = clamp((parameters.transpose ?? 0) + Math.round(semitones), 0, 128);
    }
  }
  return units;
}

/** With one channel, and no level or reverb of its own. */
function plainPreset(name: string): Unit[] {
  const body = presetInstrument(name).units.filter((unit) => !isOutput(unit) && unit.type !== "dbgain");
  const units = [...body, { type: "out", parameters: { stereo: 1, gain: 128 } }];
  return inMono(units) ?? units;
}

/** Each way to play an instrument that the recording suggests: held throughout, or let go. */
function playings(target: Target, family: Seed["family"], units: () => Unit[], note: number): Seed[] {
  return (target.release ? [undefined, target.release.row] : [undefined]).map((heldRows) => ({
    family,
    units: units(),
    note,
    heldRows,
  }));
}

export function givenSeeds(target: Target, units: Unit[]): Seed[] {
  const offset = target.pitch ? hertzToNote(target.pitch) - target.note : 0;
  const notes = target.pitch ? [target.note] : [...new Set([target.note, 48, 60, MIDDLE_C, 84])];
  return notes.flatMap((note) => playings(target, "given", () => tuned(copyUnits(units), offset), note));
}

export function ownSeeds(target: Target, presets: readonly string[]): Seed[] {
  const { note, pitch, release, vibrato } = target;
  const built = (release ? [undefined, release] : [undefined]).flatMap((each) =>
    designs(target, each?.seconds).flatMap(([family, steps]): Seed[] => {
      const units = buildUnits({ about: "", tags: "", trim: 0, steps: () => steps }, 0);
      const seed = { family, units: copyUnits(units), note, heldRows: each?.row };
      // A moving filter shifts the phase, and so can pass for a vibrato.
      return vibrato && family === "tone"
        ? [seed, { ...seed, units: [...vibratoFor(units, vibrato), ...units] }]
        : [seed];
    }),
  );
  const offset = hertzToNote(target.hertz) - note;
  const known = listPresets().filter(({ name, category }) => presets.includes(name) && category !== "master");
  return [
    ...built,
    ...known.flatMap(({ name, tags, note: home }) => {
      if (!tags.includes("unpitched")) {
        return pitch || target.noisiness < 0.5
          ? playings(target, "preset", () => tuned(plainPreset(name), offset), note)
          : [];
      }
      // A drum is moved to the recording's key, so that it still sounds as it does at home.
      return playings(target, "preset", () => tuned(plainPreset(name), home - note), note);
    }),
  ];
}
