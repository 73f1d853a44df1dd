import { ModularSynth, memory } from "../../src/modular/index.ts";

export function readFrames(stream, frames, blockSizes = [frames]) {
  const samples = new Float32Array(frames * stream.channels);
  for (let done = 0, turn = 0; done < frames; turn++) {
    const count = Math.min(blockSizes[turn % blockSizes.length], frames - done);
    stream.read(samples.subarray(done * stream.channels, (done + count) * stream.channels));
    done += count;
  }
  return samples;
}

/** One unclipped voice, whose note starts at once. */
export function renderVoice(voice, frames, { note = {}, heldFrames = undefined, sampleRate = 44100 } = {}) {
  const synth = new ModularSynth({ voices: 1, clip: false, note, voice }, { sampleRate });
  synth.play({}, { seconds: heldFrames === undefined ? undefined : heldFrames / sampleRate });
  return readFrames(synth, frames);
}

/** A signal that goes through these values, and stays at the last. */
export function sequence(values) {
  const frame = memory({ integer: true });
  frame.feed(frame.output.addInt(1));
  return frame.output.graph.lookup(Float32Array.from(values), frame.output);
}

export const rms = (samples) => Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
export const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);

export function largestDifference(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  return peak(Array.from(actual, (sample: number, index) => sample - expected[index]));
}
