import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useStudio, useValue } from "../../../controls/index.ts";
import { isSame } from "../../../model/basics.ts";
import type { UnitPlace, Wire } from "../../../model/unit-edits.ts";
import { tintOf } from "../tint.ts";

interface Point {
  x: number;
  y: number;
}

/** An end in another instrument is absent. */
interface Run {
  wire: Wire;
  start: Point | undefined;
  end: Point | undefined;
}

const LANES = 7;
const LANE = 4;
const BEND = 4;

function measure(svg: SVGSVGElement, wires: readonly Wire[], instrument: number): Run[] {
  const origin = svg.getBoundingClientRect();
  const find = (place: UnitPlace, selector: string, pick: (box: DOMRect) => Point): Point | undefined => {
    const element =
      place.instrument === instrument && svg.parentElement!.querySelector(`[data-unit="${place.unit}"] ${selector}`);
    if (!element) return undefined;
    const { x, y } = pick(element.getBoundingClientRect());
    return { x: Math.round(x - origin.x), y: Math.round(y - origin.y) };
  };
  return wires
    .map((wire) => ({
      wire,
      start: find(wire.from, ".depth", ({ left, top, height }) => ({ x: left - 3, y: top + height / 2 })),
      end: find(wire.to, `[data-port="${wire.to.port}"]`, ({ left, bottom }) => ({ x: left + 13, y: bottom - 1 })),
    }))
    .filter(({ start, end }) => start || end);
}

/** The shortest wires get the lanes nearest to the units, and a lane is used again where it is free. */
function assignLanes(runs: readonly Run[]): number[] {
  const spans = runs.map(({ start, end }) => (start && end ? [start.y, end.y].sort((a, b) => a - b) : undefined));
  const lanes = runs.map(() => -1);
  const length = (index: number): number => (spans[index] ? spans[index][1]! - spans[index][0]! : 0);
  for (const index of [...runs.keys()].sort((a, b) => length(a) - length(b))) {
    const own = spans[index];
    const taken = lanes.filter(
      (_, other) => own && spans[other] && spans[other][0]! <= own[1]! && spans[other][1]! >= own[0]!,
    );
    let lane = 0;
    while (taken.includes(lane)) lane++;
    lanes[index] = lane;
  }
  return lanes.map((lane) => lane % LANES);
}

/** Out to a lane at the left, along it, and in again under the knobs. A wire between instruments leaves by the edge. */
function pathOf({ start, end }: Run, lane: number): string {
  const arrival = end ? `H${end.x - BEND}q${BEND} 0 ${BEND} ${-BEND}` : "";
  if (!start || !end) return start ? `M${start.x} ${start.y}H0` : `M0 ${end!.y}${arrival}`;
  const x = 3 + (LANES - 1 - lane) * LANE;
  const bend = end.y > start.y ? BEND : -BEND;
  return `M${start.x} ${start.y}H${x + BEND}q${-BEND} 0 ${-BEND} ${bend}V${end.y - bend}q0 ${bend} ${BEND} ${bend}${arrival}`;
}

/** The wire of the send that is being aimed, from its button to the pointer. */
function LooseWire() {
  const ref = useRef<SVGPathElement>(null);
  useLayoutEffect(() => {
    const follow = ({ clientX, clientY }: PointerEvent): void => {
      const svg = ref.current!.ownerSVGElement!;
      const origin = svg.getBoundingClientRect();
      const from = svg.parentElement!.querySelector(".aim[aria-pressed=true] .icon")?.getBoundingClientRect();
      const [x, y] = [clientX - origin.x, clientY - origin.y];
      const [startX, startY] = from ? [from.x + 7 - origin.x, from.y + 7 - origin.y] : [0, y];
      ref.current!.setAttribute("d", `M${startX} ${startY}Q${(startX + x) / 2} ${Math.max(startY, y) + 40} ${x} ${y}`);
    };
    addEventListener("pointermove", follow);
    return () => removeEventListener("pointermove", follow);
  }, []);
  return <path ref={ref} class="loose" />;
}

export function Wires({ wires, instrument, current }: { wires: readonly Wire[]; instrument: number; current: number }) {
  const { editor, tracker } = useStudio();
  const ref = useRef<SVGSVGElement>(null);
  const [runs, setRuns] = useState<Run[]>([]);
  const aiming = useValue(tracker.rack.aiming);
  useLayoutEffect(() => {
    const update = (): void => {
      const next = measure(ref.current!, wires, instrument);
      setRuns((old) => (isSame(old, next) ? old : next));
    };
    const observer = new ResizeObserver(update);
    observer.observe(ref.current!);
    update();
    return () => observer.disconnect();
  }, [wires, instrument, aiming]);
  const lanes = assignLanes(runs);
  return (
    <svg ref={ref} class="wires" aria-hidden="true">
      {runs.map((run, index) => {
        const { wire, start, end } = run;
        const isCurrent = (start && wire.from.unit === current) || (end && wire.to.unit === current);
        const isOff = editor.song.patch[wire.from.instrument]?.units[wire.from.unit]?.disabled;
        const tint = start && end ? instrument + 1 + index : (start ? wire.to : wire.from).instrument;
        return (
          <g
            key={index}
            class={`wire ${isCurrent ? "current" : ""} ${start && end ? "" : "far"} ${isOff ? "off" : ""}`}
            style={tintOf(tint)}
          >
            <path d={pathOf(run, lanes[index]!)} />
            {start && <circle cx={start.x} cy={start.y} r={2.5} />}
            {end && <circle cx={end.x} cy={end.y - BEND - 1} r={2.5} />}
          </g>
        );
      })}
      {aiming && <LooseWire />}
    </svg>
  );
}
