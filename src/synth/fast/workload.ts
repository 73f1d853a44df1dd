import type { Workload } from "../../signal/balance.ts";
import type { Patch, Unit } from "../../song/types.ts";
import { parameterOf } from "../../song/units.ts";
import { CUE, NOTE_OFF } from "../cues.ts";
import type { Origin } from "./patch-graph.ts";

/** Finding the peak and writing a float file, in nanoseconds per frame. */
const OUTPUT_COST = 4;

/** In frames. A note lasts until its voice starts the next. */
interface Note {
  held: number;
  length: number;
}

function notesByVoice(cues: Int32Array, frames: number): Note[][] {
  const notes: Note[][] = [];
  for (let at = 0; at < cues.length; at += CUE.words) {
    const voice = cues[at + CUE.voice]!;
    const left = frames - cues[at + CUE.frame]!;
    notes[voice] ??= [];
    const last = notes[voice].at(-1);
    if (cues[at + CUE.note] === NOTE_OFF) last!.held = last!.length - left;
    else {
      if (last) last.length -= left;
      notes[voice].push({ held: left, length: left });
    }
  }
  return notes;
}

/** How long an envelope stays above zero, leaving aside what is sent to it. */
function framesAwake(envelope: Unit, notes: readonly Note[]): number {
  const ramp = (name: string): number => 2 ** ((24 * parameterOf(envelope, name)) / 128);
  const [attack, decay, release] = [ramp("attack"), ramp("decay"), ramp("release")];
  const sustain = parameterOf(envelope, "sustain") / 128;
  let sum = 0;
  for (let index = 0; index < notes.length; index++) {
    const { held, length } = notes[index]!;
    const level = held < attack ? held / attack : Math.max(sustain, 1 - (held - attack) / decay);
    sum += Math.min(length, level > 0 ? held + level * release : attack + decay);
  }
  return sum;
}

/** Reads from the cues how much of the first `frames` of a song each envelope and each echo is awake. */
export function estimateWorkload(patch: Patch, cues: Int32Array, frames: number): Workload {
  const notes = notesByVoice(cues, frames);
  return {
    readerCost: OUTPUT_COST,
    awakeShare({ kind, group, rings, members }) {
      const played = notes[group.index] ?? [];
      // Echoes tend to outlast the gaps between notes, and other tails are too short to count.
      if (kind === "tail") return rings.length > 0 ? played.reduce((sum, note) => sum + note.length, 0) / frames : 0;
      const { instrument, unit } = members[0]!.origin as Origin;
      return framesAwake(patch[instrument]!.units[unit]!, played) / frames;
    },
  };
}
