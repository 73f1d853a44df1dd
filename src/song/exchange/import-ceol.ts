import { presetInstrument } from "../presets/presets.ts";
import { fileError, plural } from "../problems.ts";
import type { Instrument, Unit } from "../types.ts";
import { createUnit } from "../units.ts";
import { arrange } from "./arrange.ts";
import { type Ceol, type CeolInstrument, type CeolPattern, readCeol } from "./ceol.ts";
import { kitDrum, melodicPreset } from "./ceol-voices.ts";
import { DRUM_NOTE } from "./general-midi.ts";
import { type ImportedSong, type ImportOptions, MAX_NOTES, MIDI_NOTE_OFFSET, type Part } from "./timeline.ts";

const EFFECT = { delay: 0, chorus: 1, reverb: 2, distortion: 3, lowBoost: 4, compressor: 5, highPass: 6 };
const STEPS_PER_BEAT = 4;
/** By how much of a step each unit of swing lengthens every other one. */
const SWING_STEP = 0.08;
const OPEN = 128;
const FULL_VOLUME = 256;

const within = (value: number, min: number, max: number) => Math.max(min, Math.min(max, value));

/** From 0, which is off, to 1. */
const effectStrength = ({ effectAmount }: Ceol): number => (effectAmount > 5 ? Math.min(effectAmount / 100, 1) : 0);

function masterFor(ceol: Ceol): Instrument {
  const strength = effectStrength(ceol);
  const limiterAfter = (type: "distort" | "belleq" | "filter", parameters: Record<string, number>): Instrument => {
    const master = presetInstrument("master-limiter");
    return { ...master, units: master.units.toSpliced(1, 0, createUnit(type, { stereo: 1, ...parameters })) };
  };
  const rising = (from: number, by: number) => Math.round(from + by * strength);
  switch (strength > 0 ? ceol.effect : undefined) {
    case EFFECT.delay:
      return presetInstrument("master-echo");
    case EFFECT.reverb:
      return presetInstrument("master-hall");
    case EFFECT.compressor:
      return presetInstrument("master-glue");
    case EFFECT.distortion:
      return limiterAfter("distort", { drive: rising(64, 44) });
    case EFFECT.lowBoost:
      return limiterAfter("belleq", { frequency: 10, bandwidth: 48, gain: rising(64, 16) });
    case EFFECT.highPass:
      return limiterAfter("filter", { frequency: rising(8, 72), resonance: 128, lowpass: 0, bandpass: 0, highpass: 1 });
    default:
      return presetInstrument("master-limiter");
  }
}

function filterOf({ cutoff, resonance }: CeolInstrument): Unit[] {
  if (cutoff >= OPEN) return [];
  const damping = Math.round(128 * (1 - within(resonance, 0, 9) / 10));
  const outputs = { lowpass: 1, bandpass: 0, highpass: 0 };
  return [createUnit("filter", { stereo: 1, frequency: Math.max(0, cutoff), resonance: damping, ...outputs })];
}

/** Every playing of a pattern. Deleting a pattern or an instrument can leave a row that points at none: it is silent. */
function playings({ rows, patterns, instruments }: Ceol): { row: number; pattern: CeolPattern }[] {
  return rows.flatMap((indexes, row) =>
    indexes.flatMap((index) => {
      const pattern = patterns[index];
      return pattern && instruments[pattern.instrument] ? [{ row, pattern }] : [];
    }),
  );
}

function toParts(ceol: Ceol, stepSeconds: number): Part[] {
  const { stepsPerPattern, swing, effect } = ceol;
  const timeOf = (step: number) => (step + ((step % stepsPerPattern) % 2) * SWING_STEP * swing) * stepSeconds;
  const send = effect === EFFECT.delay || effect === EFFECT.reverb ? 2.5 * effectStrength(ceol) : 0;
  const parts = ceol.instruments.map(() => new Map<string, Part>());
  for (const { row, pattern } of playings(ceol)) {
    const instrument = ceol.instruments[pattern.instrument]!;
    const byPreset = parts[pattern.instrument]!;
    for (const { pitch, length, start } of pattern.notes) {
      const drum = instrument.kit > 0 ? kitDrum(instrument, pitch) : undefined;
      const sounds = instrument.kit > 0 ? drum : pitch >= 0 && pitch < 128;
      if (!sounds || start < 0 || start >= stepsPerPattern) continue;
      const preset = drum?.[0] ?? melodicPreset(instrument);
      if (!byPreset.has(preset)) {
        const level = within(instrument.volume, 0, FULL_VOLUME) / FULL_VOLUME;
        byPreset.set(preset, { preset, notes: [], level, send, effects: filterOf(instrument) });
      }
      const step = row * stepsPerPattern + start;
      const end = drum ? undefined : timeOf(step + Math.max(1, length));
      byPreset
        .get(preset)!
        .notes.push({ start: timeOf(step), end, note: drum ? DRUM_NOTE + drum[1] : pitch + MIDI_NOTE_OFFSET });
    }
  }
  return parts.flatMap((byPreset) => [...byPreset.values()]);
}

function describeLosses(ceol: Ceol): string[] {
  const { loopStart, loopEnd, rows, effect } = ceol;
  const played = playings(ceol);
  const automated = new Set(played.map(({ pattern }) => pattern).filter((pattern) => pattern.automation)).size;
  const dangling = rows.flat().filter((index) => index >= 0).length - played.length;
  const hasEffect = effect !== EFFECT.chorus && Object.values(EFFECT).includes(effect);
  return [
    "the voices of Bosca Ceoil are not in the file: presets stand in for them",
    automated > 0 && `the volume and filter automation of ${plural(automated, "pattern")} is left out`,
    effectStrength(ceol) > 0 &&
      !hasEffect &&
      `${effect === EFFECT.chorus ? "the chorus" : `effect ${effect}`} is left out`,
    (loopStart !== 0 || loopEnd !== rows.length) &&
      `the loop of rows ${loopStart + 1} to ${loopEnd} is left out: all rows play once`,
    dangling > 0 &&
      `${plural(dangling, "place")} in the arrangement left silent: the pattern or its instrument is missing`,
  ].filter((loss) => loss !== false);
}

/**
 * Makes a song of a Bosca Ceoil file, with a preset for each voice and drum. It is as long as the arrangement, so it loops.
 * @throws SongError
 */
export function importCeol(input: Uint8Array | string, options: ImportOptions = {}): ImportedSong {
  const ceol = readCeol(input, options);
  const notes = playings(ceol).reduce((sum, { pattern }) => sum + pattern.notes.length, 0);
  if (notes > MAX_NOTES) throw fileError(`the song has ${notes} notes, and the limit is ${MAX_NOTES}`, options.name);
  const stepSeconds = 60 / ceol.bpm / STEPS_PER_BEAT;
  const { song, losses } = arrange(
    {
      bpm: ceol.bpm,
      hasSteadyBeat: true,
      beatsPerPattern: ceol.stepsPerPattern / STEPS_PER_BEAT,
      seconds: ceol.rows.length * ceol.stepsPerPattern * stepSeconds,
      parts: toParts(ceol, stepSeconds),
      master: masterFor(ceol),
    },
    options.name,
  );
  return { song, losses: [...describeLosses(ceol), ...losses] };
}
