import type { Song } from "../song/types.ts";
import { ticksPerRow } from "../song/wiring.ts";
import { createPlayers } from "./track-player.ts";

/** The words of one cue in a list of them. */
export const CUE = { frame: 0, voice: 1, note: 2, words: 3 } as const;

/** The note of a cue that releases its voice. */
export const NOTE_OFF = -1;

/** What the score asks of the voices in the first `frames` of a song with no `speed` unit, in order. */
export function recordCues(song: Song, frames: number): Int32Array {
  let cues = new Int32Array(1024 * CUE.words);
  let [length, frame] = [0, 0];
  const isHeld: boolean[] = [];
  const add = (voice: number, note: number): void => {
    if (length === cues.length) {
      const full = cues;
      cues = new Int32Array(2 * length);
      cues.set(full);
    }
    cues[length + CUE.frame] = frame;
    cues[length + CUE.voice] = voice;
    cues[length + CUE.note] = note;
    length += CUE.words;
    isHeld[voice] = note !== NOTE_OFF;
  };
  const keys = { noteOn: add, noteOff: (voice: number) => isHeld[voice] && add(voice, NOTE_OFF) };
  const players = createPlayers(song.score);
  for (let row = 0, step = ticksPerRow(song); frame < frames; row++, frame += step) {
    for (let index = 0; index < players.length; index++) players[index]!.playRow(keys, row);
  }
  return cues.slice(0, length);
}
