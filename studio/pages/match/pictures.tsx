import { useLayoutEffect, useRef } from "preact/hooks";
import { hertzToMel } from "timbrel/hearing";
import type { Attempt } from "./matcher.ts";

const TICKS_HZ = [200, 1000, 4000, 12_000];

export function Spectrogram({ picture, label, seconds }: { picture: ImageData; label: string; seconds: number }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => canvas.current!.getContext("2d")!.putImageData(picture, 0, 0), [picture]);
  return (
    <div class="match-spectrogram">
      <canvas ref={canvas} role="img" aria-label={label} width={picture.width} height={picture.height} />
      {TICKS_HZ.map((hertz) => (
        <span
          key={hertz}
          style={{ left: 0, bottom: `${(100 * hertzToMel(hertz, "htk")) / hertzToMel(17_000, "htk")}%` }}
        >
          {hertz < 1000 ? `${hertz} Hz` : `${hertz / 1000} kHz`}
        </span>
      ))}
      <span style={{ right: 0, top: 0 }}>{seconds.toFixed(2)} s</span>
    </div>
  );
}

/** The distance over the time of the search, from 0 dB at the bottom. */
export function Convergence({ history, done }: Pick<Attempt, "history" | "done">) {
  const top = Math.min(history[0]!.distance, 3 * history.at(-1)!.distance) || 1;
  const heightOf = (distance: number): number => 100 - (95 * distance) / top;
  const steps = history.map((point) => `H${100 * point.done}V${heightOf(point.distance)}`);
  return (
    <svg
      class="match-convergence"
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      role="img"
      aria-label="Distance over time"
    >
      <path d={`M0 ${heightOf(history[0]!.distance)}${steps.join("")}H${100 * done}`} />
    </svg>
  );
}
