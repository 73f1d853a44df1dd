import {
  adsr,
  bandpass,
  crush,
  downsample,
  drive,
  highpass,
  lowpass,
  noise,
  type Steps,
  sine,
  step,
  string,
} from "../../song/presets/steps.ts";
import type { Unit } from "../../song/types.ts";
import { isStereo, parameterOf, WAVES } from "../../song/units.ts";
import type { Draft } from "./draft.ts";
import { audible, bell, clamp, cutoff, sendTo, shaped, unitsOf, vibratoFor, wobbler } from "./parts.ts";
import { isLfo, isTone } from "./stack.ts";

/** Returns the units that it added or changed, or none if it does not apply. */
type Move = (draft: Draft) => Unit[];

const sum = (...steps: Steps[]): Steps => [steps, step("addp")];
const isFilter = ({ type }: Unit): boolean => type === "filter";
const isEnvelope = ({ type }: Unit): boolean => type === "envelope";

const addPartial: Move = (draft) => {
  const partial = draft.guide.partial();
  const source = (level: number): Steps => sine({ ratio: draft.ratioOf(partial.hertz), level });
  return draft.insert(draft.place(1), sum(shaped(source, partial.level, draft.random.pick([1, 2, 2, 3])!, partial)));
};

/** It shares the envelope and the effects of its neighbour. */
const joinPartial: Move = (draft) => {
  const { hertz, level } = draft.guide.partial();
  const partial = sine({ ratio: draft.ratioOf(hertz), level: audible(level * draft.random.scale(1, 3)) });
  return draft.insert(draft.random.pick(draft.sounds.filter(({ depth }) => depth > 1)) ?? draft.place(0), sum(partial));
};

const joinOscillator: Move = (draft) => {
  const { random, guide } = draft;
  const hertz =
    guide.pitch && random.chance(0.7) ? guide.pitch * random.pick([1, 1, 1, 2, 2, 3, 4])! : guide.partial().hertz;
  const oscillator = draft.oscillator(hertz * 2 ** (random.normal() / 300), random.scale(0.05, 0.6));
  return draft.insertAfter(draft.pickUnit(isTone), sum(oscillator));
};

const addTone: Move = (draft) => {
  const { random, guide } = draft;
  const partial = guide.partial();
  const hertz = guide.pitch ?? guide.partial().hertz;
  const source = (level: number): Steps => [
    draft.oscillator(hertz, level),
    bandpass(cutoff(partial.hertz), random.scale(1, 4)),
  ];
  const level = partial.level * clamp(partial.hertz / hertz / 2, 1, 8);
  return draft.insert(draft.place(1), sum(shaped(source, level, random.pick([2, 3])!, partial)));
};

function filteredNoise({ random }: Draft, hertz: number, level: number): Steps {
  const filter = random.pick([lowpass, lowpass, bandpass, bandpass, hertz > 3000 ? highpass : lowpass])!;
  const quality = random.scale(1, 3);
  return [noise(audible(level / quality)), filter(cutoff(hertz), quality)];
}

const addNoise: Move = (draft) => {
  const burst = draft.guide.noise();
  const source = (level: number): Steps => filteredNoise(draft, burst.hertz, level);
  return draft.insert(draft.place(0.85), sum(shaped(source, burst.level, draft.random.pick([1, 2, 3, 4])!, burst)));
};

const joinNoise: Move = (draft) => {
  const { hertz, level } = draft.guide.noise();
  return draft.insert(
    draft.place(0),
    sum(draft.random.chance(0.5) ? noise(audible(level)) : filteredNoise(draft, hertz, level)),
  );
};

const addBell: Move = (draft) => {
  const { hertz, decibels } = draft.guide.colour();
  return draft.insert(draft.place(0.5), bell(hertz, decibels, draft.random.scale(0.03, 0.4)));
};

const addFilter: Move = (draft) => {
  const { random, guide } = draft;
  const { hertz } = guide.colour();
  const filters = [
    lowpass(cutoff(hertz * random.scale(1, 3))),
    highpass(cutoff(hertz / random.scale(1, 3))),
    bandpass(cutoff(hertz)),
  ];
  return draft.insert(draft.place(0.3), random.pick(filters, (filter) => (filter === filters[2] ? 1 : 3))!);
};

const addDistortion: Move = (draft) => {
  const { random } = draft;
  const rough = random.pick([crush(random.between(2, 7)), downsample(random.scale(3000, 20_000))])!;
  return draft.insert(draft.place(0.3), random.chance(0.8) ? drive(random.between(0.25, 0.85)) : rough);
};

const addString: Move = (draft) =>
  draft.insert(draft.place(0.3), string(draft.random.between(0.5, 0.98), draft.random.between(0.1, 0.6)));

const addRingModulator: Move = (draft) =>
  draft.insertAfter(draft.pickUnit(isTone), [draft.oscillator(draft.guide.partial().hertz, 1), step("mulp")]);

/** Bends a decay, or gives it a second stage. */
const reshapeEnvelope: Move = (draft) => {
  const { random } = draft;
  const envelope = draft.pickUnit(isEnvelope);
  const options = [
    drive(random.between(0.1, 0.45)),
    drive(random.between(0.2, 0.7)),
    sum(draft.envelope()),
    [step("push"), step("mulp")],
  ];
  return envelope ? [envelope, ...draft.insertAfter(envelope, random.pick(options)!)] : [];
};

const steepenEnvelope: Move = (draft) => {
  const product = draft.pickUnit((unit) => unit.type === "mulp" && !isStereo(unit));
  const index = product ? draft.units.indexOf(product) : 0;
  const envelope = draft.units.slice(0, index).findLast(isEnvelope);
  if (!envelope) return [];
  envelope.parameters.decay = Math.min(parameterOf(envelope, "decay") + 2, 128);
  const isOnTop = draft.units[index - 1] === envelope;
  const added = draft.insert({ index, isStereo: false }, isOnTop ? [step("xch"), step("mul")] : step("mul"));
  return [envelope, ...added];
};

const addEnvelope: Move = (draft) => {
  const ms = 1000 * draft.guide.seconds * draft.random.scale(0.1, 2);
  return draft.insert(draft.place(0.3), [adsr(0, ms, draft.random.between(0, 0.6), 10 * ms), step("mulp")]);
};

/** What is worth modulating: the port, how likely it is to be chosen, and the least and the most to send. */
const PORTS: Record<string, [port: string, weight: number, low: number, high: number][]> = {
  filter: [["frequency", 6, -0.1, 0.4]],
  belleq: [["gain", 2, -0.25, 0.25]],
  distort: [["drive", 0.5, -0.2, 0.2]],
  noise: [["gain", 1, 0, 0.8]],
  oscillator: [
    ["transpose", 0.7, -0.03, 0.15],
    ["detune", 0.5, -0.5, 0.5],
    ["color", 0.7, -0.3, 0.3],
    ["shape", 0.7, -0.3, 0.3],
    ["gain", 1, -0.2, 0.6],
  ],
};

function pickPort({ units, random }: Draft): { unit: Unit; port: string; amount: number } | undefined {
  const ports = units.flatMap((unit) =>
    (PORTS[unit.type] ?? []).map(([port, weight, low, high]) => ({ unit, port, weight, low, high })),
  );
  const chosen = random.pick(ports, ({ weight }) => weight);
  return chosen && { ...chosen, amount: random.between(chosen.low, chosen.high) };
}

const addSweep: Move = (draft) => {
  const chosen = pickPort(draft);
  if (!chosen) return [];
  const source = [draft.envelope(), draft.random.chance(0.5) ? drive(0.25) : []];
  return [chosen.unit, ...draft.modulate(source, [chosen.unit], chosen.port, chosen.amount)];
};

/** An envelope that is there already costs only a send. */
const shareEnvelope: Move = (draft) => {
  const { units } = draft;
  const [chosen, envelope] = [pickPort(draft), draft.pickUnit(isEnvelope)];
  if (!chosen || !envelope) return [];
  const index = units.indexOf(envelope) + (units[units.indexOf(envelope) + 1]?.type === "distort" ? 2 : 1);
  // Bending an envelope by itself would be a feedback loop, which is slow.
  if (chosen.unit === units[index - 1]) return [];
  const send = sendTo(units, chosen.unit, chosen.port, chosen.amount, false);
  units.splice(index, 0, send);
  return [chosen.unit, send];
};

const addVibrato: Move = (draft) => {
  const { units, guide } = draft;
  return guide.vibrato && !units.some(isLfo) ? draft.prepend(vibratoFor(units, guide.vibrato)) : [];
};

const addTremolo: Move = (draft) => {
  const { tremolo } = draft.guide;
  return tremolo
    ? draft.insert(draft.place(0.8), [wobbler(tremolo), sum(step("loadval", { value: 128 })), step("mulp")])
    : [];
};

const addWobble: Move = (draft) => {
  const { random, guide } = draft;
  const known = random.chance(0.7) ? (guide.tremolo ?? guide.vibrato) : undefined;
  const wobble = { hertz: random.scale(0.5, 40), phase: random.between(0, 1), ...known, depth: random.scale(0.2, 0.8) };
  const chosen = pickPort(draft);
  return chosen ? draft.modulate(wobbler(wobble), [chosen.unit], chosen.port, chosen.amount) : [];
};

const addPhaseModulation: Move = (draft) => {
  const { random, guide } = draft;
  const carrier = draft.pickUnit(isTone);
  const harmonic = guide.pitch && random.chance(0.8) ? guide.pitch * Math.round(random.scale(0.7, 7)) : undefined;
  const hertz = harmonic ?? Math.abs(guide.partial().hertz - (random.chance(0.5) ? guide.partial().hertz : 0));
  const source = random.chance(0.2)
    ? [noise(0.3), lowpass(random.scale(100, 3000))]
    : sine({ ratio: draft.ratioOf(hertz) });
  const fading = random.chance(0.6) ? [draft.envelope(), source, step("mul"), step("mulp")] : source;
  return draft.modulate(fading, carrier ? [carrier] : [], "phase", random.scale(0.03, 0.5));
};

const changeWave: Move = (draft) => {
  const unit = draft.pickUnit(isTone);
  if (!unit) return [];
  if (draft.random.chance(0.3)) {
    unit.parameters.unison = draft.random.pick(
      [0, 1, 2, 3].filter((copies) => copies !== parameterOf(unit, "unison")),
    )!;
    return [unit];
  }
  const type = draft.random.pick(
    [WAVES.sine, WAVES.trisaw, WAVES.pulse].filter((wave) => wave !== parameterOf(unit, "type")),
  )!;
  const color = type === WAVES.sine ? 128 : Math.round(draft.random.between(64, 126));
  Object.assign(unit.parameters, { type, color, shape: 64 });
  return [unit];
};

const changePitch: Move = (draft) => {
  const unit = draft.pickUnit(isTone);
  const [tuned] = unitsOf(sine({ ratio: draft.ratioOf(draft.guide.partial().hertz) }));
  if (unit)
    Object.assign(unit.parameters, { transpose: tuned!.parameters.transpose, detune: tuned!.parameters.detune });
  return unit ? [unit] : [];
};

const changeFilter: Move = (draft) => {
  const unit = draft.pickUnit(isFilter);
  const mixes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 1, 0],
    [0, 1, 1],
    [1, 0, 1],
    [1, 0, -1],
  ];
  const [lowpass, bandpass, highpass] = draft.random.pick(mixes)!;
  if (unit) Object.assign(unit.parameters, { lowpass, bandpass, highpass });
  return unit ? [unit] : [];
};

/** Each with how often it is tried. */
// biome-ignore format: a row per kind of move
export const MOVES: readonly (readonly [move: Move, weight: number])[] = [
  [addPartial, 3], [joinPartial, 3], [joinOscillator, 2], [addTone, 1.5], [addNoise, 3], [joinNoise, 1.5],
  [addBell, 4], [addFilter, 3], [addDistortion, 1.5], [addString, 0.3], [addRingModulator, 0.3],
  [reshapeEnvelope, 2.5], [steepenEnvelope, 1.5], [addEnvelope, 1],
  [addSweep, 2.5], [shareEnvelope, 2.5], [addWobble, 0.7], [addPhaseModulation, 1.5],
  [addVibrato, 2], [addTremolo, 1.5],
  [changeWave, 1.5], [changePitch, 1], [changeFilter, 1],
];
