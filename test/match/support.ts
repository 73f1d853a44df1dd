import { readAll } from "../../src/audio/index.ts";
import { PitchTracker } from "../../src/hearing/index.ts";
import { renderSong } from "../../src/synth/index.ts";
import { plucked, sampled, whiteNoise } from "../hearing/support.ts";

export const mono = (samples: Float32Array, sampleRate = 44100) => ({ samples, sampleRate, channels: 1 });

/** Short, so that an evaluation is cheap. */
export const pluck = (hertz = 220, rate = 44100) => sampled(0.4, plucked(hertz, 6), rate);

export function drum() {
  const hiss = whiteNoise(11_025, 7);
  const head = sampled(
    0.25,
    (time) => Math.sin(2 * Math.PI * (120 * time - 3 * Math.exp(-40 * time))) * Math.exp(-22 * time),
  );
  return head.map((sample, n) => 0.5 * sample + 0.2 * hiss[n] * Math.exp(-n / 1200));
}

export async function renderMono(song, engine?) {
  const { samples } = await readAll(renderSong(song, engine ? { engine } : {}));
  return new Float32Array(samples.length / 2).map((_, frame) => (samples[2 * frame] + samples[2 * frame + 1]) / 2);
}

export const levelOf = (samples: Float32Array) =>
  10 * Math.log10(samples.reduce((sum, sample) => sum + sample * sample, 0));

/** How far the pitch at 0.15 s is from `hertz`. */
export const centsFrom = (hertz: number, samples: Float32Array) =>
  Math.abs(1200 * Math.log2(new PitchTracker(44100, { step: 6615 }).analyze(samples)[1].hertz / hertz));
