import { expect } from "vitest";
import { type MachineOptions, parseProgram, seededRandom, VirtualMachine } from "../../src/live/index.ts";

/** A machine that keeps its events and messages, and prints nothing. */
export function traced(options: MachineOptions = {}, Machine = VirtualMachine) {
  const events = [];
  const messages: string[] = [];
  const vm = new Machine({
    random: seededRandom(1),
    log() {},
    trace: (event) => events.push(event),
    onError: ({ message }) => messages.push(message),
    ...options,
  });
  return { vm, events, messages };
}

/** What a text does in so many beats, as in `["0 kick", "0.5 bad-operand"]`. */
export function story(text: string, beats = 4) {
  const { vm, events } = traced();
  vm.run(parseProgram(text));
  vm.resume(beats);
  return events.map(tell);
}

export const tell = (event) =>
  `${event.t} ${event.inst ?? event.kind ?? event.bpm ?? JSON.stringify(event.stack ?? event.value)}`;

/** The traces have 12 digits, and write undefined as null. */
export function expectTrace(actual: unknown, expected: unknown) {
  const near = (value, like) => {
    if (typeof value === "number") return Math.abs(value - like) <= 1e-9 * Math.max(1, Math.abs(like)) ? like : value;
    if (Array.isArray(value)) return value.map((item, index) => near(item, like?.[index]));
    if (!value || typeof value !== "object") return value ?? null;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, near(item, like?.[key])]));
  };
  expect(near(actual, expected)).toEqual(expected);
}

export function leftOf(stream, frames = stream.frames) {
  const block = new Float32Array(2 * frames);
  const read = stream.read(block);
  return Float32Array.from({ length: read }, (_, frame) => block[2 * frame]);
}

export const peakOf = (samples: Float32Array) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

/** The frames at which sound starts after at least 200 frames of silence. */
export function onsetsOf(samples: Float32Array, threshold = 0) {
  const onsets: number[] = [];
  let last = -Infinity;
  samples.forEach((sample, frame) => {
    if (Math.abs(sample) <= threshold) return;
    if (frame - last > 200) onsets.push(frame);
    last = frame;
  });
  return onsets;
}

/** By upward zero crossings, so only for a plain wave. */
export function hertzOf(samples: Float32Array, sampleRate = 44100) {
  const crossings: number[] = [];
  for (let at = 1; at < samples.length; at++) {
    if (samples[at - 1] < 0 && samples[at] >= 0) crossings.push(at - samples[at] / (samples[at] - samples[at - 1]));
  }
  return (sampleRate * (crossings.length - 1)) / (crossings.at(-1) - crossings[0]);
}

/** A sine that starts and stops at once. */
export const BEEP = {
  numVoices: 2,
  units: [
    { type: "envelope", parameters: { attack: 0, decay: 0, sustain: 128, release: 0, gain: 128 } },
    { type: "oscillator", parameters: { transpose: 64, detune: 64, phase: 16, color: 128, shape: 64, gain: 64 } },
    { type: "mulp", parameters: {} },
    { type: "pan", parameters: { panning: 64 } },
    { type: "out", parameters: { stereo: 1, gain: 128 } },
  ],
};
