import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Layer, Network, Path } from "timbrel/neural";
import { useStudio, useValue } from "../../controls/index.ts";
import type { Unit } from "./reading.ts";
import { type Picture, Scene } from "./scene.ts";

const about = (lines: string[]): string => lines.filter(Boolean).join("\n");
const describeLayer = ({ name, type, shape, description }: Layer): string =>
  about([`${name}: ${type}, ${shape.join("×")}`, description]);
const describePath = (path: Path): string =>
  about([`${path.name}: ${path.type}, ${path.synapseCount} synapses`, path.description, path.notes]);

export function describeUnit({ layer, index }: Unit, variable: string, { values }: Picture): string {
  const value = values.get(layer)?.[index] ?? NaN;
  return `${layer.name} ${index}: ${Number.isNaN(value) ? `no ${variable}` : `${variable} ${Number(value.toPrecision(4))}`}`;
}

interface StageProps {
  network: Network;
  picture: Picture;
  variable: string;
  onPick(unit: Unit | undefined): void;
}

/** The layers at their positions. Units are painted; names and paths are elements, with tooltips of their own. */
export function Stage({ network, picture, variable, onPick }: StageProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [[width, height], setSize] = useState([0, 0] as [number, number]);
  const [hovered, setHovered] = useState<Unit>();
  const theme = useValue(useStudio().theme);
  const scene = useMemo(() => new Scene(network, width, height), [network, width, height]);

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setSize([entry!.contentRect.width, entry!.contentRect.height]));
    observer.observe(canvas.current!);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    const element = Object.assign(canvas.current!, {
      width: width * devicePixelRatio,
      height: height * devicePixelRatio,
    });
    const context = element.getContext("2d")!;
    context.scale(devicePixelRatio, devicePixelRatio);
    scene.draw(context, picture, theme === "dark" ? "#ffffff0d" : "#0000000d");
  }, [scene, picture, theme]);

  const unitOf = (event: MouseEvent): Unit | undefined => scene.unitAt([event.offsetX, event.offsetY]);
  const isCurrent = hovered && network.layers.includes(hovered.layer);
  // Each press of a layer's name picks its next unit, so that the keyboard reaches them all.
  const pickNext = (layer: Layer): void =>
    onPick({ layer, index: picture.picked?.layer === layer ? (picture.picked.index + 1) % layer.unitCount : 0 });
  return (
    <div class="network-stage">
      <canvas
        ref={canvas}
        role="img"
        aria-label="Layers"
        title={isCurrent ? about([describeUnit(hovered, variable, picture), hovered.layer.description]) : ""}
        onMouseMove={(event) => setHovered(unitOf(event))}
        onClick={(event) => onPick(unitOf(event))}
      />
      <svg aria-label="Paths">
        <marker id="network-arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
          <path d="M0 0 8 4 0 8z" />
        </marker>
        {picture.paths.map((path, at) => {
          const [[x1, y1], [x2, y2]] = scene.lineOf(path);
          const bow = path.sender.position[2] === path.receiver.position[2] ? Math.abs(x2 - x1) / 4 : 0;
          const d =
            path.sender === path.receiver
              ? `M${x1} ${y1} c-38 -24 -38 24 -2 5`
              : `M${x1} ${y1} Q${(x1 + x2) / 2} ${(y1 + y2) / 2 - bow} ${x2} ${y2}`;
          return (
            <path key={at} d={d} class={`network-path ${path.isActive ? "" : "off"}`} marker-end="url(#network-arrow)">
              <title>{describePath(path)}</title>
            </path>
          );
        })}
      </svg>
      {network.layers.map((layer) => {
        const [left, top] = scene.labelOf(layer);
        return (
          <button
            key={layer.name}
            type="button"
            class="quiet"
            style={{ left: `${left}px`, top: `${top}px` }}
            title={describeLayer(layer)}
            onClick={() => pickNext(layer)}
          >
            {layer.name}
          </button>
        );
      })}
    </div>
  );
}
