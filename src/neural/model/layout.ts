import { unknownName } from "../errors.ts";

/** X runs right, Y away from the viewer, and Z up in whole levels. */
export type Position = readonly [x: number, y: number, z: number];

export type Relation = "rightOf" | "leftOf" | "behind" | "frontOf" | "above" | "below";

/** With neither `relation` nor `at`, a layer goes above the one before it. */
export interface Placement {
  relation?: Relation;
  /** The name of the layer that `relation` refers to. */
  other?: string;
  at?: Position;
  xAlign?: "left" | "middle" | "right";
  yAlign?: "front" | "center" | "back";
  /** Offsets move a layer only along an axis on which it is aligned. */
  xOffset?: number;
  yOffset?: number;
  /** The gap to the other layer. As in emergent, no gap means 5 unless `scale` is given. */
  space?: number;
  /** The size of a unit. */
  scale?: number;
}

interface Placed {
  readonly name: string;
  readonly placement: Placement;
  readonly size: readonly [width: number, depth: number];
}

const ALIGNMENT = { left: 0, middle: 0.5, right: 1, front: 0, center: 0.5, back: 1 };

function beside(layer: Placed, placement: Placement, other: Placed, [x0, y0, z0]: Position): Position {
  const { relation, xAlign = "left", yAlign = "front", xOffset = 0, yOffset = 0 } = placement;
  const space = placement.space || (placement.scale ? 0 : 5);
  const [[width, depth], [otherWidth, otherDepth]] = [layer.size, other.size];
  const x = x0 + ALIGNMENT[xAlign] * (otherWidth - width) + xOffset;
  const y = y0 + ALIGNMENT[yAlign] * (otherDepth - depth) + yOffset;
  const positions: Record<Relation, Position> = {
    rightOf: [x0 + otherWidth + space, y, z0],
    leftOf: [x0 - width - space, y, z0],
    behind: [x, y0 + otherDepth + space, z0],
    frontOf: [x, y0 - depth - space, z0],
    above: [x, y, z0 + 1],
    below: [x, y, z0 - 1],
  };
  const owner = `the placement of layer "${layer.name}"`;
  if (!Object.hasOwn(positions, relation!)) throw unknownName(owner, "relation", relation!, Object.keys(positions));
  if (!Number.isFinite(x + y + space)) throw new RangeError(`${owner} has an unknown alignment or a bad distance`);
  return positions[relation!];
}

function withDefaults(layers: readonly Placed[]): Map<Placed, Placement> {
  const placements = new Map<Placed, Placement>();
  let previous: Placed | undefined;
  for (const layer of layers) {
    const { relation, at } = layer.placement;
    const stacks = !relation && !at && previous;
    placements.set(layer, stacks ? { relation: "above", other: stacks.name, xAlign: "middle" } : layer.placement);
    if (relation || !at || !previous) previous = layer;
  }
  return placements;
}

/** The position of each layer. Throws for an unknown layer, or for layers placed by each other in a circle. */
export function positionsOf(layers: readonly Placed[]): Position[] {
  const placements = withDefaults(layers);
  const byName = new Map(layers.map((layer) => [layer.name, layer]));
  const positions = new Map<Placed, Position>();
  const place = (layer: Placed, waiting: string[]): Position => {
    const placement = placements.get(layer)!;
    if (!placement.relation) return placement.at ?? [0, 0, 0];
    if (positions.has(layer)) return positions.get(layer)!;
    const chain = [...waiting, layer.name];
    if (waiting.includes(layer.name)) throw new RangeError(`layers are placed in a circle: ${chain.join(", ")}`);
    const other = byName.get(placement.other ?? "");
    const owner = `layer "${layer.name}" cannot be placed: the network`;
    if (!other) throw unknownName(owner, "layer", placement.other ?? "", byName.keys());
    const position = beside(layer, placement, other, place(other, chain));
    positions.set(layer, position);
    return position;
  };
  return layers.map((layer) => place(layer, []));
}
