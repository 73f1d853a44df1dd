import { assertValidPatch } from "../../song/check.ts";
import { withFreshIds } from "../../song/edit.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import type { Instrument, Unit } from "../../song/types.ts";
import { isStereo, parameterOf, unitDefinition } from "../../song/units.ts";
import { isActive } from "../../song/wiring.ts";

export interface PartDefinition {
  instrument: Instrument;
  /** The note that it always plays, if it ignores `freq`. */
  note?: number;
  /** The level follows `amp` to this power. 1 by default. */
  exponent?: number;
}

/** Times are frames at 44.1 kHz. */
export interface NoteCue {
  type: "note";
  part: Part;
  frame: number;
  voice: number;
  /** Fractional. 81 is 440 Hz. */
  note: number;
  gain: number;
  /** Infinity for a note that rings out. */
  release: number;
}

export interface TurnCue extends Knob {
  type: "turn";
  part: Part;
  frame: number;
  value: number;
}

export type Cue = NoteCue | TurnCue | { type: "tempo"; frame: number; bpm: number };

export interface Knob {
  unit: number;
  parameter: string;
}

/** An instrument sounds at its own level at the default `amp`, and at most four times as loud. */
const AMP = { usual: 0.5, mostGain: 4 };
/** From what a pattern can hold up to 20 kHz. */
const NOTES = { lowest: 2, highest: 147 };

const rampFrames = (envelope: Unit, stage: string): number => 2 ** ((24 * parameterOf(envelope, stage)) / 128);
const isHeard = (unit: Unit): boolean =>
  unit.type === "out" ||
  (unit.type === "outaux" && parameterOf(unit, "outgain") > 0) ||
  (unit.type === "aux" && parameterOf(unit, "channel") < 2);

/** An instrument that plays only into its song's effects would be silent without them. */
function routeToOutput(units: Unit[]): Unit[] {
  if (units.some((unit) => isActive(unit) && isHeard(unit))) return units;
  return units.map((unit) => {
    if (unit.type !== "aux" && unit.type !== "outaux") return unit;
    const gain = parameterOf(unit, unit.type === "aux" ? "gain" : "auxgain");
    const channel = isStereo(unit) ? 0 : parameterOf(unit, "channel") % 2;
    return { ...unit, type: "aux", parameters: { stereo: parameterOf(unit, "stereo"), gain, channel } };
  });
}

function findKnobs(units: Unit[]): Map<string, Knob> {
  const knobs = new Map<string, Knob>();
  const counts = new Map<string, number>();
  for (const [unit, source] of units.entries()) {
    if (!isActive(source)) continue;
    const count = (counts.get(source.type) ?? 0) + 1;
    counts.set(source.type, count);
    for (const { name, kind } of unitDefinition(source.type)!.parameters) {
      if (kind === "knob") knobs.set(`${source.type}${count > 1 ? count : ""}.${name}`, { unit, parameter: name });
    }
  }
  return knobs;
}

/** An instrument in a performance, which shares its notes out among its voices. */
export class Part {
  readonly instrument: Instrument;
  /** Whether its notes last until they are released. */
  readonly sustains: boolean;
  /** By names such as `filter.frequency`, or `filter2.frequency` for the second filter. */
  readonly knobs: Map<string, Knob>;
  /** Another instrument has taken its name. */
  isRetired = false;
  readonly #definition: PartDefinition;
  readonly #ringFrames: number;
  readonly #releaseFrames: number;
  /** By voice: the frame at which its envelopes have ended. */
  readonly #freeFrom: number[];
  readonly #latest: NoteCue[] = [];

  /** @throws SongError if the instrument cannot play by itself. */
  constructor(name: string, definition: PartDefinition) {
    const alone = withFreshIds(definition.instrument, []);
    // The program keeps the time.
    const units = routeToOutput(alone.units).map((unit) =>
      unit.type === "speed" ? { type: "pop", parameters: {} } : unit,
    );
    this.instrument = { ...alone, name, units };
    assertValidPatch([this.instrument]);
    this.#definition = definition;
    this.knobs = findKnobs(units);
    const envelopes = units.filter((unit) => unit.type === "envelope" && isActive(unit));
    const longest = (of: (envelope: Unit) => number): number => Math.max(0, ...envelopes.map(of));
    this.sustains = longest((unit) => parameterOf(unit, "sustain")) > 0;
    this.#ringFrames = this.sustains
      ? Infinity
      : longest((unit) => rampFrames(unit, "attack") + rampFrames(unit, "decay"));
    this.#releaseFrames = longest((unit) => rampFrames(unit, "release"));
    this.#freeFrom = new Array(alone.numVoices).fill(0);
  }

  /** Takes the first voice that is free, or else the one that will be soonest. A note that is silent takes none. */
  strike(frame: number, freq: number, amp: number, seconds: number): NoteCue | undefined {
    const { exponent = 1, note: pitch = 81 + 12 * Math.log2(freq / 440) } = this.#definition;
    const gain = Math.min(AMP.mostGain, (Math.abs(amp) / AMP.usual) ** exponent);
    if (!(gain > 0 && Number.isFinite(pitch))) return undefined;
    const note = Math.max(NOTES.lowest, Math.min(NOTES.highest, pitch));
    // A loop with no wait would otherwise put one note on every voice, as a blast.
    const twin = this.#latest.findIndex((cue) => cue.frame === frame && cue.note === note);
    const free = twin >= 0 ? twin : this.#freeFrom.findIndex((from) => from <= frame);
    const voice = free >= 0 ? free : this.#freeFrom.indexOf(Math.min(...this.#freeFrom));
    const release = frame + Math.max(1, Math.round(seconds * SAMPLE_RATE));
    this.#freeFrom[voice] =
      release - frame < this.#ringFrames ? release + this.#releaseFrames : frame + this.#ringFrames;
    this.#latest[voice] = { type: "note", part: this, frame, voice, note, gain, release };
    return this.#latest[voice];
  }
}
