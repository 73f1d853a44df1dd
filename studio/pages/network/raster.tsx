import { useLayoutEffect, useRef } from "preact/hooks";
import { cornerUnits, type Layer } from "timbrel/neural";
import type { Snapshot } from "./history.ts";
import { colourAt, type Scale, shareOf } from "./reading.ts";

const STEPS = 200;
const MOST_ROWS = 256;

interface RasterProps {
  layers: readonly Layer[];
  snapshots: readonly Snapshot[];
  /** The index of the snapshot in view. */
  moment: number;
  variable: string;
  scale: Scale;
  onMoment(moment: number): void;
}

function Strip({
  layer,
  snapshots,
  moment,
  variable,
  scale,
  onMoment,
}: Omit<RasterProps, "layers"> & { layer: Layer }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { indexes } =
    layer.sample.indexes.length > MOST_ROWS ? cornerUnits(layer.shape, Math.sqrt(MOST_ROWS)) : layer.sample;
  const first = Math.max(0, Math.min(snapshots.length - STEPS, moment));
  useLayoutEffect(() => {
    const image = new ImageData(STEPS, indexes.length);
    for (const [step, { values }] of snapshots.slice(first, first + STEPS).entries()) {
      const recorded = values.get(layer)!.get(variable)!;
      for (const [row, unit] of indexes.entries()) {
        const share = shareOf(recorded[unit]!, scale);
        const opacity = scale.zeroCentered ? 0.15 + 3 * Math.abs(share - 0.5) : 0.9;
        if (!Number.isNaN(share))
          image.data.set([...colourAt(share), 255 * opacity], 4 * ((indexes.length - 1 - row) * STEPS + step));
      }
    }
    canvas.current!.getContext("2d")!.putImageData(image, 0, 0);
  });
  const pick = ({ offsetX }: MouseEvent): void =>
    onMoment(Math.min(first + Math.floor((STEPS * offsetX) / canvas.current!.clientWidth), snapshots.length - 1));
  return (
    <>
      <span title={layer.description}>{layer.name}</span>
      <div style={{ "--moment": `${(100 * (moment - first + 0.5)) / STEPS}%` }}>
        <canvas
          ref={canvas}
          width={STEPS}
          height={indexes.length}
          style={{ height: `${Math.min(Math.max(3 * indexes.length, 30), 240)}px` }}
          role="img"
          aria-label={`${layer.name} over time`}
          onClick={pick}
        />
      </div>
    </>
  );
}

/** Each layer's sample units against time, with the highest layer at the top. */
export function Raster({ layers, ...rest }: RasterProps) {
  return (
    <div class="network-raster">
      {layers
        .filter((layer) => layer.hasVariable(rest.variable))
        .toReversed()
        .map((layer) => (
          <Strip key={layer.name} layer={layer} {...rest} />
        ))}
    </div>
  );
}
