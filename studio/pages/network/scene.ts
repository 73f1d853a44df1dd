import { type Layer, type Network, type Path, planeOf, pointOf, unitAt } from "timbrel/neural";
import { colourAt, type Scale, shareOf, type Unit } from "./reading.ts";

type Point = [x: number, y: number];

/** Seen from the front and above: a step away from the viewer goes this far right and up. */
const [SKEW, RISE] = [0.35, 0.62];
const UNIT_WIDTH = 0.9;
/** Each pool shrinks by this share, which leaves gaps between them. */
const POOL_GAP = 0.12;
const MARGIN = { x: 70, y: 44 };
const LARGEST_UNIT = 46;

export interface Picture {
  values: Map<Layer, Float32Array>;
  scale: Scale;
  picked: Unit | undefined;
  paths: readonly Path[];
}

/** Where a network's layers and units fall on a canvas. */
export class Scene {
  readonly #network: Network;
  readonly #levelHeight: number;
  readonly #zoom: number;
  readonly #origin: Point;

  constructor(network: Network, width: number, height: number) {
    this.#network = network;
    const { min, max } = network.bounds;
    this.#levelHeight = RISE * (max[1] - min[1]) * 1.15 + Math.max(2, (max[0] - min[0]) / 12);
    [this.#zoom, this.#origin] = [1, [0, 0]];
    const corners = network.layers.flatMap((layer) => this.#outline(layer));
    const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const fitting = Math.min((width - 2 * MARGIN.x) / (right - left), (height - 2 * MARGIN.y) / (bottom - top));
    this.#zoom = Math.max(Math.min(fitting, LARGEST_UNIT), 0.01);
    this.#origin = [(width - this.#zoom * (left + right)) / 2, (height - this.#zoom * (top + bottom)) / 2];
  }

  /** The middle of a unit's floor. */
  centreOf({ layer, index }: Unit): Point {
    const [x, y, side] = this.#squareOf(layer, index);
    return this.#project(layer, x + side / 2, y + side / 2);
  }

  /** Where a layer's name goes. */
  labelOf(layer: Layer): Point {
    return this.#project(layer, 0, 0);
  }

  unitAt([left, top]: Point): Unit | undefined {
    for (const layer of this.#network.layers.toReversed()) {
      const [cornerLeft, cornerTop] = this.labelOf(layer);
      const y = (cornerTop - top) / this.#zoom / RISE;
      const x = (left - cornerLeft) / this.#zoom - SKEW * y;
      const scale = layer.placement.scale || 1;
      const index = unitAt(layer.shape, Math.floor(x / scale), Math.floor(y / scale));
      if (index >= 0) return { layer, index };
    }
    return undefined;
  }

  /** A path's line runs from the back of the lower layer to the front of the upper. */
  lineOf({ sender, receiver }: Path): [Point, Point] {
    const shift = this.#network.layers.indexOf(sender) < this.#network.layers.indexOf(receiver) ? 0.42 : 0.58;
    const end = (layer: Layer, other: Layer): Point => {
      const [rise, across] = [other.position[2] - layer.position[2], other.position[0] - layer.position[0]];
      const [width, depth] = layer.size;
      return rise === 0
        ? this.#project(layer, across > 0 ? width : 0, shift * depth)
        : this.#project(layer, shift * width, rise > 0 ? depth : 0);
    };
    return [end(sender, receiver), end(receiver, sender)];
  }

  draw(context: CanvasRenderingContext2D, picture: Picture, floorColour: string): void {
    const backToFront = this.#network.layers.toSorted(
      (a, b) => a.position[2] - b.position[2] || b.position[1] - a.position[1],
    );
    for (const layer of backToFront) {
      fill(context, this.#outline(layer), floorColour);
      const [rows, columns] = planeOf(layer.shape);
      for (let row = rows - 1; row >= 0; row--) {
        for (let column = 0; column < columns; column++)
          this.#drawUnit(context, { layer, index: unitAt(layer.shape, column, row) }, picture);
      }
    }
  }

  #drawUnit(context: CanvasRenderingContext2D, { layer, index }: Unit, { values, scale, picked }: Picture): void {
    const value = values.get(layer)?.[index] ?? NaN;
    const [x, y, side] = this.#squareOf(layer, index);
    const floor = [
      [x, y],
      [x + side, y],
      [x + side, y + side],
      [x, y + side],
    ].map(([across, back]) => this.#project(layer, across!, back!));
    let top = floor;
    if (Number.isNaN(value)) fill(context, floor, "#80808030");
    else {
      const share = shareOf(value, scale);
      const size = scale.zeroCentered ? 2 * share - 1 : share;
      const opacity = scale.zeroCentered ? 0.5 + Math.abs(size) / 2 : 0.9;
      const colour = (brightness: number): string => `rgb(${colourAt(share, brightness).join(" ")} / ${opacity})`;
      const moved = floor.map(([left, down]): Point => [left, down - (this.#zoom * side * size) / 2]);
      top = size > 0 ? moved : floor;
      for (const [edge, brightness] of Math.abs(size) * this.#zoom > 1
        ? ([
            [0, 0.75],
            [1, 0.55],
          ] as const)
        : []) {
        fill(context, [floor[edge]!, floor[edge + 1]!, moved[edge + 1]!, moved[edge]!], colour(brightness));
      }
      fill(context, top, colour(1));
    }
    if (picked?.layer !== layer || picked.index !== index) return;
    fill(context, top, Number.isNaN(value) ? "#2ecc71" : "transparent");
    Object.assign(context, { strokeStyle: "#2ecc71", lineWidth: 2 }).stroke();
  }

  #squareOf(layer: Layer, index: number): [x: number, y: number, side: number] {
    const [column, row] = pointOf(layer.shape, index);
    const [scale, kept] = [layer.placement.scale || 1, layer.poolCount > 1 ? 1 - POOL_GAP : 1];
    const along = (at: number, units = 1): number => {
      const middle = (Math.floor(at / units) + 0.5) * units;
      return scale * (middle + kept * (at + 0.5 - UNIT_WIDTH / 2 - middle));
    };
    return [along(column, layer.shape[3]), along(row, layer.shape[2]), scale * kept * UNIT_WIDTH];
  }

  #outline(layer: Layer): Point[] {
    const [width, depth] = layer.size;
    return [
      this.#project(layer, 0, 0),
      this.#project(layer, width, 0),
      this.#project(layer, width, depth),
      this.#project(layer, 0, depth),
    ];
  }

  #project({ position }: Layer, across: number, back: number): Point {
    const [x, y] = [position[0] + across, position[1] + back];
    return [
      this.#origin[0] + this.#zoom * (x + SKEW * y),
      this.#origin[1] - this.#zoom * (RISE * y + this.#levelHeight * position[2]),
    ];
  }
}

function fill(context: CanvasRenderingContext2D, points: readonly Point[], colour: string): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.closePath();
  context.fillStyle = colour;
  context.fill();
}
