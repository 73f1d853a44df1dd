import type { Band } from "./dft/kernel.ts";

/** Slaney's is linear below 1 kHz and logarithmic above. */
export type MelScale = "slaney" | "htk";

const SLANEY_STEP = Math.log(6.4) / 27;

export function hertzToMel(hertz: number, scale: MelScale = "slaney"): number {
  if (scale === "htk") return 2595 * Math.log10(1 + hertz / 700);
  return hertz < 1000 ? (3 * hertz) / 200 : 15 + Math.log(hertz / 1000) / SLANEY_STEP;
}

export function melToHertz(mel: number, scale: MelScale = "slaney"): number {
  if (scale === "htk") return 700 * (10 ** (mel / 2595) - 1);
  return mel < 15 ? (200 * mel) / 3 : 1000 * Math.exp((mel - 15) * SLANEY_STEP);
}

export function melEdges(bands: number, lowHz: number, highHz: number, scale: MelScale): number[] {
  const [low, high] = [hertzToMel(lowHz, scale), hertzToMel(highHz, scale)];
  return Array.from({ length: bands + 2 }, (_, edge) => melToHertz(low + ((high - low) * edge) / (bands + 1), scale));
}

/** A triangle over each three neighbouring edges, which need not lie on bins. Its height is 1, or its area in hertz. */
export function triangles(
  edgesHz: readonly number[],
  sampleRate: number,
  size: number,
  unit: "height" | "area",
): Band[] {
  const binHz = sampleRate / size;
  return edgesHz.slice(2).map((high, band) => {
    const [low, peak] = [edgesHz[band]!, edgesHz[band + 1]!];
    const firstBin = Math.max(Math.floor(low / binHz) + 1, 0);
    const lastBin = Math.min(Math.ceil(high / binHz) - 1, Math.floor(size / 2));
    const weights = new Float64Array(Math.max(lastBin - firstBin + 1, 0)).map((_, at) => {
      const hertz = (firstBin + at) * binHz;
      const height = Math.max(0, Math.min((hertz - low) / (peak - low), (high - hertz) / (high - peak)));
      return unit === "area" ? (2 * height) / (high - low) : height;
    });
    return { firstBin, weights };
  });
}
