import type { Workload } from "../../signal/balance.ts";
import type { Song, Unit } from "../../song/types.ts";
import { parameterOf } from "../../song/units.ts";
import { ticksPerRow } from "../../song/wiring.ts";
import { createPlayers } from "../track-player.ts";
import type { Origin } from "./patch-graph.ts";

/** Interleaving, finding the peak and writing a float file, in nanoseconds per frame. */
const OUTPUT_COST = 5;

/** In frames. A note lasts until its voice starts the next. */
interface Note {
  held: number;
  length: number;
}

function notesByVoice(song: Song, frames: number): Note[][] {
  const notes: Note[][] = [];
  let left = frames;
  const listener = {
    noteOn(voice: number): void {
      notes[voice] ??= [];
      const last = notes[voice].at(-1);
      if (last) last.length -= left;
      notes[voice].push({ held: Infinity, length: left });
    },
    noteOff(voice: number): void {
      const last = notes[voice]?.at(-1);
      if (last) last.held = Math.min(last.held, last.length - left);
    },
  };
  const players = createPlayers(song.score);
  for (let row = 0; left > 0; row++, left -= ticksPerRow(song)) {
    for (let index = 0; index < players.length; index++) players[index]!.playRow(listener, row);
  }
  return notes;
}

/** How long an envelope stays above zero, leaving aside what is sent to it. */
function framesAwake(envelope: Unit, { held, length }: Note): number {
  const ramp = (name: string): number => 2 ** ((24 * parameterOf(envelope, name)) / 128);
  const sustain = parameterOf(envelope, "sustain") / 128;
  const pressed = Math.min(held, length);
  const level =
    pressed < ramp("attack")
      ? pressed / ramp("attack")
      : Math.max(sustain, 1 - (pressed - ramp("attack")) / ramp("decay"));
  return Math.min(length, level > 0 ? pressed + level * ramp("release") : ramp("attack") + ramp("decay"));
}

/** Reads from the score how much of the first `frames` of a song each envelope and each echo is awake. */
export function estimateWorkload(song: Song, frames: number): Workload {
  const notes = notesByVoice(song, frames);
  return {
    lastStageExtra: OUTPUT_COST,
    awakeShare({ kind, group, rings, members }) {
      const played = notes[group.index] ?? [];
      // Echoes tend to outlast the gaps between notes, and other tails are too short to count.
      if (kind === "tail") return rings.length > 0 ? played.reduce((sum, note) => sum + note.length, 0) / frames : 0;
      const { instrument, unit } = members[0]!.origin as Origin;
      return played.reduce((sum, note) => sum + framesAwake(song.patch[instrument]!.units[unit]!, note), 0) / frames;
    },
  };
}
