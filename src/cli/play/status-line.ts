import { Meter } from "../../audio/meters/meter.ts";
import { toDecibels } from "../../audio/quantities.ts";
import { type AudioStream, mapBlocks } from "../../audio/stream.ts";
import { formatClock } from "../progress.ts";

const WIPE_LINE = "\r\x1b[K";
const STEP_SECONDS = 0.1;
const BAR_CELLS = 20;
const BAR_FLOOR_DB = -60;

interface Reading {
  /** When it will be heard. */
  seconds: number;
  peak: number;
  loudness: number;
}

export interface StatusLine {
  /** The audio, measured as it passes. */
  stream: AudioStream;
  show(seconds: number): void;
  wipe(): void;
}

function level(decibels: number): string {
  return (decibels < -99 ? "-∞" : decibels.toFixed(1)).padStart(5);
}

function describeLevel({ peak, loudness }: Reading): string {
  const cells = Math.max(0, Math.min(BAR_CELLS, Math.round(BAR_CELLS * (1 - peak / BAR_FLOOR_DB))));
  return `${"█".repeat(cells).padEnd(BAR_CELLS, "░")} ${level(peak)} dB ${level(loudness)} LUFS`;
}

/** Position and level on standard error, if that is a terminal. `startSeconds` is where in the file the audio begins. */
export function statusLine(input: AudioStream, startSeconds: number): StatusLine {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return { stream: input, show() {}, wipe() {} };
  const { sampleRate, channels, frames } = input;
  const meter = new Meter(input);
  const step = Math.ceil(STEP_SECONDS * sampleRate);
  // Audio is read well before it is heard, so its readings wait here.
  const readings: Reading[] = [];
  const stream = mapBlocks(input, (block, count, position) => {
    for (let start = 0; start < count; start += step) {
      const piece = block.subarray(start * channels, Math.min(count, start + step) * channels);
      meter.add(piece);
      const peak = toDecibels(piece.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0));
      readings.push({ seconds: (position + start) / sampleRate, peak, loudness: meter.momentary });
    }
  });
  const length = Number.isFinite(frames) ? ` / ${formatClock(startSeconds + frames! / sampleRate, 1)}` : "";
  const show = (seconds: number) => {
    while (readings[1] && readings[1].seconds <= seconds) readings.shift();
    const line = `${formatClock(startSeconds + seconds, 1)}${length}  ${readings[0] ? describeLevel(readings[0]) : ""}`;
    process.stderr.write(WIPE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  };
  return { stream, show, wipe: () => void process.stderr.write(WIPE_LINE) };
}
