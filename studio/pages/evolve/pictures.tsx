import { useMemo } from "preact/hooks";
import { TRAITS } from "timbrel/match";
import { clamp, range } from "../../model/basics.ts";
import type { BreederState } from "./breeder.ts";

const COLUMNS = 200;
const SHOWN_ANSWERS = 60;

export function Waveform({ sound }: { sound: Float32Array }) {
  const outline = useMemo(() => {
    const size = Math.floor(sound.length / COLUMNS);
    const peaks = range(0, COLUMNS).map((at) =>
      sound.subarray(at * size, (at + 1) * size).reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0),
    );
    const highest = Math.max(...peaks) || 1;
    const edge = (sign: number): string[] =>
      peaks.map((peak, at) => `${at},${(sign * (0.005 + peak / highest)).toFixed(3)}`);
    return [...edge(1), ...edge(-1).reverse()].join(" ");
  }, [sound]);
  return (
    <svg class="evolve-wave" viewBox={`0 -1.05 ${COLUMNS - 1} 2.1`} preserveAspectRatio="none" aria-hidden="true">
      <polygon points={outline} />
    </svg>
  );
}

/** Where an offer lies on each trait, beside the instrument that it came from. */
export function Traits({ offer, origin }: { offer: readonly number[]; origin: readonly number[] }) {
  return (
    <div class="evolve-traits">
      {TRAITS.map(({ name, low, high }, at) => (
        <div key={name} title={`${name}: ${offer[at]!.toFixed(2)}, from ${origin[at]!.toFixed(2)}`}>
          <span>{low}</span>
          <span class="evolve-scale">
            <i class="origin" style={{ left: `${100 * origin[at]!}%` }} />
            <i style={{ left: `${100 * offer[at]!}%` }} />
          </span>
          <span>{high}</span>
        </div>
      ))}
    </div>
  );
}

export function Dopamine({ dopamines }: Pick<BreederState, "dopamines">) {
  return (
    <svg
      class="evolve-dopamine"
      viewBox={`0 -2 ${SHOWN_ANSWERS} 4`}
      preserveAspectRatio="none"
      role="img"
      aria-label="Dopamine"
    >
      <line x1="0" x2={SHOWN_ANSWERS} y1="0" y2="0" />
      {dopamines.slice(-SHOWN_ANSWERS).map(({ dopamine, kept }, at) => (
        <rect
          key={at}
          class={kept ? "kept" : ""}
          x={at + 0.1}
          width="0.8"
          y={-clamp(dopamine, 0, 2)}
          height={Math.abs(dopamine)}
        >
          <title>{`${kept ? "Kept" : "Skipped"}: dopamine ${dopamine.toFixed(2)}`}</title>
        </rect>
      ))}
    </svg>
  );
}
