import { asPools, planeOf, pointOf, type Shape, unitAt } from "../model/shape.ts";
import { checkWhole, countUp, roundAway } from "../numbers.ts";
import { poolSize } from "./basic.ts";
import { type Pattern, type SelfOption, withSelf } from "./pattern.ts";

/** One number stands for both axes. */
export type XY = number | { readonly x: number; readonly y: number };

export interface WindowOptions extends SelfOption {
  /** Where the first receiver's window is. */
  start?: XY;
  /** How far the window moves for each receiver. "auto" is the sending size over the receiving size. */
  scale?: XY | "auto";
  /** Whether windows continue on the opposite edge. True unless given. */
  wrap?: boolean;
}

export interface RectOptions extends WindowOptions {
  size?: XY;
  /** Rounds a scaled position to the nearest whole number, and not down. */
  round?: boolean;
}

export interface TileOptions {
  size?: XY;
  /** How many pools the window moves for each receiving pool. */
  skip?: XY;
  start?: XY;
  wrap?: boolean;
}

type Axis = "x" | "y";
type Grid = Record<Axis, number>;

function along(value: XY, axis: Axis, name: string): number {
  const number = typeof value === "number" ? value : value?.[axis];
  if (!Number.isFinite(number)) throw new RangeError(`${name} must be a number or { x, y }`);
  return number;
}

const unitGrid = (shape: Shape): Grid => ({ y: planeOf(shape)[0], x: planeOf(shape)[1] });
const poolGrid = (shape: Shape): Grid => ({ y: asPools(shape)[0], x: asPools(shape)[1] });

/** In 32-bit floats, so that a product such as 3 × ⅓ falls on the same side of a whole number as in emergent. */
function scaled(at: number, axis: Axis, { scale = 1 }: WindowOptions, send: Grid, receive: Grid): number {
  return Math.fround(at * Math.fround(scale === "auto" ? send[axis] / receive[axis] : along(scale, axis, "scale")));
}

/** The sending coordinates, on one axis, in the window of the receiver at `at`. */
function span(at: number, axis: Axis, options: RectOptions, send: Grid, receive: Grid): number[] {
  const { start = 0, size = 1, wrap = true, round = false } = options;
  const offset = (round ? roundAway : Math.floor)(scaled(at, axis, options, send, receive));
  const first = checkWhole(along(start, axis, "start"), "start", -Infinity) + offset;
  const end = first + checkWhole(along(size, axis, "size"), "size", 1);
  const length = send[axis];
  if (!wrap) return countUp(Math.max(0, Math.min(end, length) - Math.max(first, 0)), Math.max(first, 0));
  return countUp(Math.min(end - first, length), first).map((position) => ((position % length) + length) % length);
}

/** A rectangle of senders for each receiver, on the plane of units. 2×2 unless `size` is given. */
export function rect(options: RectOptions = {}): Pattern {
  const window = { ...options, size: options.size ?? 2 };
  return withSelf(options, {
    name: "rect",
    plan: (send, receive) => (receiver) => {
      const [x, y] = pointOf(receive, receiver);
      const grids = [unitGrid(send), unitGrid(receive)] as const;
      const columns = span(x, "x", window, ...grids);
      return span(y, "y", window, ...grids).flatMap((row) => columns.map((column) => unitAt(send, column, row)));
    },
  });
}

function poolWindows(name: string, window: RectOptions): Pattern {
  return {
    name,
    plan: (send, receive) => (receiver) => {
      const [from, to] = [poolGrid(send), poolGrid(receive)];
      const pool = Math.floor(receiver / poolSize(receive));
      const columns = span(pool % to.x, "x", window, from, to);
      return span(Math.floor(pool / to.x), "y", window, from, to).flatMap((row) =>
        columns.flatMap((column) => countUp(poolSize(send), (row * from.x + column) * poolSize(send))),
      );
    },
  };
}

/** `rect` counted in pools, which connect fully. 1×1 unless `size` is given. */
export function poolRect(options: RectOptions = {}): Pattern {
  return withSelf(options, poolWindows("poolRect", options));
}

/** Overlapping tiles of sending pools, one for each receiving pool. */
export function poolTile({ size = 4, skip = 2, start = -1, wrap = true }: TileOptions = {}): Pattern {
  return poolWindows("poolTile", { size, scale: skip, start, wrap });
}

/** The senders whose distance from each receiver's place rounds to `radius` (8) or less. */
export function circle(options: WindowOptions & { radius?: number } = {}): Pattern {
  const { radius = 8, start = 0, wrap = true } = options;
  if (!(radius >= 0)) throw new RangeError(`the radius must be 0 or more, not ${radius}`);
  return withSelf(options, {
    name: "circle",
    plan: (send, receive) => (receiver) => {
      const [from, to] = [unitGrid(send), unitGrid(receive)];
      const near = (at: number, axis: Axis): [position: number, distance: number][] => {
        const center = along(start, axis, "start") + scaled(at, axis, options, from, to);
        const distances = countUp(from[axis]).map((position): [number, number] => {
          const direct = Math.abs(position - center);
          return [position, wrap ? Math.min(direct % from[axis], from[axis] - (direct % from[axis])) : direct];
        });
        return distances.filter(([, distance]) => distance <= radius + 0.5);
      };
      const [x, y] = pointOf(receive, receiver);
      const columns = near(x, "x");
      return near(y, "y").flatMap(([row, dy]) =>
        columns.filter(([, dx]) => Math.round(Math.hypot(dx, dy)) <= radius).map(([at]) => unitAt(send, at, row)),
      );
    },
  });
}
