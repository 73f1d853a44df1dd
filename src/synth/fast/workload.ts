import type { Workload } from "../../signal/balance.ts";
import type { Patch, Unit } from "../../song/types.ts";
import { parameterOf } from "../../song/units.ts";
import { CUE, NOTE_OFF } from "../cues.ts";
import type { Origin } from "./patch-graph.ts";

/** Finding the peak and writing a float file, in nanoseconds per frame. */
const OUTPUT_COST = 4;

/** So many of a voice's notes stand for them all, since this runs cold and every render waits for it. */
const NOTES_SAMPLED = 24;

/** In frames. A note lasts until its voice starts the next. */
interface Note {
  held: number;
  length: number;
}

/** The frames at which the notes of a voice start, and at which those that are released end. */
interface Part {
  starts: number[];
  releases: number[];
}

function splitByVoice(cues: Int32Array): Part[] {
  const parts: Part[] = [];
  for (let at = 0; at < cues.length; at += CUE.words) {
    const voice = cues[at + CUE.voice]!;
    parts[voice] ??= { starts: [], releases: [] };
    const { starts, releases } = parts[voice];
    if (cues[at + CUE.note] === NOTE_OFF) releases[starts.length - 1] = cues[at + CUE.frame]!;
    else starts.push(cues[at + CUE.frame]!);
  }
  return parts;
}

function sampleNotes({ starts, releases }: Part, frames: number): Note[] {
  const count = Math.min(starts.length, NOTES_SAMPLED);
  return Array.from({ length: count }, (_, sample) => {
    const index = Math.floor((sample * starts.length) / count);
    const end = starts[index + 1] ?? frames;
    return { held: (releases[index] ?? end) - starts[index]!, length: end - starts[index]! };
  });
}

/** How long an envelope stays above zero in a mean note, leaving aside what is sent to it. */
function framesAwake(envelope: Unit, notes: readonly Note[]): number {
  const ramp = (name: string): number => 2 ** ((24 * parameterOf(envelope, name)) / 128);
  const [attack, decay, release] = [ramp("attack"), ramp("decay"), ramp("release")];
  const sustain = parameterOf(envelope, "sustain") / 128;
  let sum = 0;
  for (const { held, length } of notes) {
    const level = held < attack ? held / attack : Math.max(sustain, 1 - (held - attack) / decay);
    sum += Math.min(length, level > 0 ? held + level * release : attack + decay);
  }
  return sum / notes.length;
}

/** Reads from the cues how much of the first `frames` of a song each envelope and each echo is awake. */
export function estimateWorkload(patch: Patch, cues: Int32Array, frames: number): Workload {
  const parts = splitByVoice(cues);
  const samples = parts.map((part) => sampleNotes(part, frames));
  return {
    readerCost: OUTPUT_COST,
    awakeShare({ kind, group, rings, members }) {
      const starts = parts[group.index]?.starts;
      if (!starts) return 0;
      const sinceFirstNote = 1 - starts[0]! / frames;
      // Echoes tend to outlast the gaps between notes, and other tails are too short to count.
      if (kind === "tail") return rings.length > 0 ? sinceFirstNote : 0;
      const { instrument, unit } = members[0]!.origin as Origin;
      const perNote = framesAwake(patch[instrument]!.units[unit]!, samples[group.index]!);
      return Math.min(sinceFirstNote, (starts.length * perNote) / frames);
    },
  };
}
