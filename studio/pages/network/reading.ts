import type { Layer, Network, Path, Variable } from "timbrel/neural";
import type { Snapshot } from "./history.ts";
import type { Source } from "./sources.ts";

export interface Unit {
  layer: Layer;
  index: number;
}

/** A unit variable, or a synapse variable of the picked unit: `r.` for what it receives, `s.` for what it sends. */
export interface Choice extends Variable {
  side?: "r" | "s";
  key: string;
}

export function choicesOf(network: Network): Choice[] {
  const sides = [
    ["r", "Into the picked unit"],
    ["s", "Out of the picked unit"],
  ] as const;
  return [
    ...network.unitVariables.map((variable) => ({ ...variable, key: variable.name })),
    ...sides.flatMap(([side, category]) =>
      network.synapseVariables.map((variable) => ({ ...variable, side, category, key: `${side}.${variable.name}` })),
    ),
  ];
}

/** What is shown on each layer's units. A layer with no such values is left out. */
export function readValues(
  snapshot: Snapshot,
  choice: Choice,
  picked: Unit | undefined,
  paths: readonly Path[],
): Map<Layer, Float32Array> {
  const shown = new Map<Layer, Float32Array>();
  if (!choice.side) {
    for (const [layer, variables] of snapshot.values)
      if (variables.has(choice.name)) shown.set(layer, variables.get(choice.name)!);
    return shown;
  }
  for (const path of paths) {
    const [own, partner] = choice.side === "r" ? [path.receiver, path.sender] : [path.sender, path.receiver];
    if (own !== picked?.layer || !path.hasVariable(choice.name)) continue;
    const values =
      choice.side === "r" ? path.valuesInto(choice.name, picked.index) : path.valuesFrom(choice.name, picked.index);
    // Of two paths between the same layers, the first that has a synapse counts.
    shown.set(partner, shown.get(partner)?.map((value, at) => (Number.isNaN(value) ? values[at]! : value)) ?? values);
  }
  return shown;
}

export interface Scale {
  min: number;
  max: number;
  zeroCentered: boolean;
}

/** Out to the next 1, 2 or 5 times a power of ten. */
function roundOut(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return size > 0 ? Number(([1, 2, 5, 10].find((step) => step * power >= size * 0.9999)! * power).toPrecision(1)) : 0;
}

export function scaleOf({ history }: Source, choice: Choice, shown: Map<Layer, Float32Array>, fits: boolean): Scale {
  const { range, zeroCentered } = choice;
  if (range !== "auto" && !fits) return { min: range[0], max: range[1], zeroCentered };
  const recorded = history.snapshots.flatMap(({ values }) => [...values.values()].map((each) => each.get(choice.name)));
  let [min, max] = [0, 0];
  for (const values of choice.side ? shown.values() : recorded) {
    for (const value of values ?? [])
      if (Number.isFinite(value)) [min, max] = [Math.min(min, value), Math.max(max, value)];
  }
  const [below, above] = [roundOut(-min), roundOut(max)];
  const reach = Math.max(below, above) || 1;
  return zeroCentered ? { min: -reach, max: reach, zeroCentered } : { min: 0 - below, max: above || 1, zeroCentered };
}

/** From 0 to 1 along the scale. */
export const shareOf = (value: number, { min, max }: Scale): number =>
  Math.min(Math.max((value - min) / (max - min), 0), 1);

/** Cold to hot: cyan, blue, grey, red, yellow. */
const STOPS = [
  [0, 230, 255],
  [30, 80, 255],
  [127, 127, 127],
  [240, 40, 30],
  [255, 225, 0],
];

export function colourAt(share: number, brightness = 1): number[] {
  const at = Math.min(Math.floor(share * 4), 3);
  return STOPS[at]!.map((from, channel) =>
    Math.round(brightness * (from + (share * 4 - at) * (STOPS[at + 1]![channel]! - from))),
  );
}
