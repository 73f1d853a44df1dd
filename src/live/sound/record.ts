import type { AudioStream } from "../../audio/stream.ts";
import { LIMITS } from "../../song/limits.ts";
import type { Program } from "../language/program.ts";
import { frameAt, Performer, type PerformerOptions } from "./performer.ts";

export interface RecordOptions extends PerformerOptions {
  /** How long the performance lasts. */
  beats: number;
  /** Time added for the last notes to fade. 0 by default, so that the result can be looped. */
  tailSeconds?: number | undefined;
}

const MOST_CUES = 2_000_000;
const TOO_LONG = `the performance would last over ${LIMITS.seconds / 3600} hours`;

export function checkLength(beats: number, bpm: number, tailSeconds = 0): void {
  if (!(beats > 0)) throw new RangeError(`the number of beats must be above 0, not ${beats}`);
  if (!(tailSeconds >= 0)) throw new RangeError(`the tail must be 0 s or more, not ${tailSeconds}`);
  if ((60 * beats) / bpm + tailSeconds > LIMITS.seconds) throw new RangeError(TOO_LONG);
}

/** Advances to a beat, pausing after each, and leaves the mixer holding the whole performance. */
export function* recordBeats(performer: Performer, beats: number, tailSeconds = 0): Generator<void> {
  checkLength(beats, performer.bpm, tailSeconds);
  const { mixer } = performer;
  for (let beat = 0; beat < beats; beat++) {
    performer.resume(Math.min(1, beats - beat));
    if (performer.seconds + tailSeconds > LIMITS.seconds) throw new RangeError(TOO_LONG);
    if (mixer.cues.length > MOST_CUES) throw new RangeError(`the performance has over ${MOST_CUES} notes and turns`);
    yield;
  }
  mixer.frames = frameAt(performer.seconds + tailSeconds);
}

export function record(program: Program, { beats, tailSeconds, ...options }: RecordOptions): Performer {
  const performer = new Performer(options);
  performer.run(program);
  for (const _ of recordBeats(performer, beats, tailSeconds));
  return performer;
}

/**
 * So many beats of a program, as stereo at 44.1 kHz. The program runs at once, and the sound is made as it is read.
 * @throws ProgramError
 */
export function renderProgram(program: Program, options: RecordOptions): AudioStream {
  return record(program, options).mixer;
}
