import { conform } from "../../audio/conform.ts";
import { blocks, type Recording, readAll, recordingStream } from "../../audio/reading.ts";
import { type AudioSource, type AudioStream, openStream } from "../../audio/stream.ts";
import { SignalTail } from "../../hearing/frames.ts";
import { splitChannels } from "../../hearing/signal.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import { energyOf } from "../distance.ts";
import { noteToHertz } from "../note.ts";
import { findFirstSound } from "./first-sound.ts";
import { describeTarget, type Target } from "./target.ts";

/** There is nothing in the recording to match. */
export class RecordingError extends Error {
  override readonly name = "RecordingError";
}

export interface Heard {
  target: Target;
  /** The length of the first sound, which may be more than that of the target. */
  frames: number;
  /** What was left out, for the user. */
  messages: string[];
}

/** From peak to peak: about −80 dBFS, which is just above the dither of 16 bits. */
const SILENT_SWING = 2e-4;
/** The first sound is looked for in this much, after any silence. */
const SEARCHED_SECONDS = 30;
const ENDLESS_PATIENCE_SECONDS = 600;
/** How far past the part that is matched the song's note may be held. */
const FOLLOWED_SECONDS = 4;
const SHORTEST_FRAMES = 441;
const BLOCK_FRAMES = 2048;

function swingOf(samples: Float32Array, first = 0, stride = 1): number {
  let [low, high] = [Infinity, -Infinity];
  for (let at = first; at < samples.length; at += stride) {
    low = Math.min(low, samples[at]!);
    high = Math.max(high, samples[at]!);
  }
  if (!(high - low < Infinity)) throw new RecordingError("the recording holds NaN or infinity");
  return high - low;
}

/** Up to two channels at 44.1 kHz, from just before the first sound on. */
async function readOpening(input: AudioStream): Promise<{ opening: Recording; skippedSeconds: number }> {
  const { sampleRate } = input;
  const stream = conform(input, { channels: Math.min(input.channels, 2) });
  const { channels } = stream;
  const kept = new SignalTail();
  let hasSound = false;
  for await (const block of blocks(stream, BLOCK_FRAMES)) {
    if (!hasSound) kept.forgetBefore(kept.end - BLOCK_FRAMES * channels);
    hasSound =
      swingOf(block, 0, channels) > SILENT_SWING || swingOf(block, channels - 1, channels) > SILENT_SWING || hasSound;
    kept.append(block);
    const isHopeless = stream.frames === Infinity && kept.end > ENDLESS_PATIENCE_SECONDS * sampleRate * channels;
    if (kept.end - kept.start > SEARCHED_SECONDS * sampleRate * channels || isHopeless) break;
  }
  if (!hasSound) throw new RecordingError("the recording is silent");
  const read = recordingStream({ sampleRate, channels, samples: Float32Array.from(kept.samples) });
  return {
    opening: await readAll(conform(read, { sampleRate: SAMPLE_RATE })),
    skippedSeconds: kept.start / channels / sampleRate,
  };
}

/** The mean of the channels, or the louder one where they would cancel. */
function monoOf(recording: Recording): Float32Array {
  const [left, right = left] = splitChannels(recording) as [Float32Array, Float32Array?];
  const mean = left.map((sample, frame) => (sample + right[frame]!) / 2);
  const louder = energyOf(left) >= energyOf(right) ? left : right;
  return energyOf(mean) < 0.1 * energyOf(louder) ? louder : mean;
}

/** Takes away the level at which the recording rests, if it rests anywhere. */
function withoutOffset(samples: Float32Array): Float32Array {
  const pieces = Array.from({ length: Math.floor(samples.length / BLOCK_FRAMES) }, (_, at) =>
    samples.subarray(at * BLOCK_FRAMES, (at + 1) * BLOCK_FRAMES),
  );
  const swings = pieces.map((piece) => swingOf(piece));
  const stillest = pieces[swings.indexOf(Math.min(...swings))];
  if (!stillest || swingOf(stillest) > swingOf(samples) / 100) return samples;
  const offset = stillest.reduce((sum, sample) => sum + sample, 0) / stillest.length;
  return Math.abs(offset) > swingOf(stillest) / 2 ? samples.map((sample) => sample - offset) : samples;
}

/** The target played a little faster or slower, so that its pitch is that of its key. */
async function atConcertPitch(target: Target): Promise<Target> {
  if (target.pitch === undefined) return target;
  const sampleRate = Math.round((SAMPLE_RATE * noteToHertz(target.note)) / target.pitch);
  const stream = recordingStream({ sampleRate, channels: 1, samples: target.samples });
  return describeTarget((await readAll(conform(stream, { sampleRate: SAMPLE_RATE }))).samples);
}

/** Finds the first sound of a source, describes up to `seconds` of it, and closes the source. */
export async function listenTo(
  source: AudioSource | Recording,
  seconds: number,
  concertPitch: boolean,
): Promise<Heard> {
  const { opening, skippedSeconds } = await readOpening(
    "samples" in source ? recordingStream(source) : openStream(source),
  );
  const mono = withoutOffset(monoOf(opening));
  const { start, end, isFollowed } = findFirstSound(mono, (seconds + FOLLOWED_SECONDS) * SAMPLE_RATE);
  if (end - start < SHORTEST_FRAMES)
    throw new RecordingError("the sound is under 10 ms long, which is too short to match");
  const samples = mono.slice(start, Math.min(end, start + Math.round(seconds * SAMPLE_RATE)));
  const timeOf = (frame: number): string => `${(skippedSeconds + frame / SAMPLE_RATE).toFixed(2)} s`;
  const extent = `from ${timeOf(start)} to ${timeOf(start + samples.length)}`;
  const isCut = samples.length < end - start;
  const isLong = isFollowed || mono.length - end > FOLLOWED_SECONDS * SAMPLE_RATE;
  const messages =
    isCut || isLong
      ? [`the recording is long, so ${isCut ? "the start of " : ""}its first sound is matched, ${extent}`]
      : [];
  const target = describeTarget(samples);
  return { target: concertPitch ? await atConcertPitch(target) : target, frames: end - start, messages };
}
