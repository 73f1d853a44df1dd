import { checkWhole, countUp } from "../numbers.ts";

/** Sizes, outermost first: `[y, x]`, or `[poolY, poolX, unitY, unitX]` for a layer of pools. */
export type Shape = readonly number[];

/** Numbers in row-major order. */
export interface Tensor {
  readonly shape: Shape;
  readonly data: ArrayLike<number>;
}

/** The few units that stand for a large layer in rasters and statistics. */
export interface Sample {
  readonly indexes: readonly number[];
  readonly shape: Shape;
}

export const MOST_UNITS: number = 2 ** 24;

export const sizeOf = (shape: Shape): number => shape.reduce((product, size) => product * size, 1);
export const describeShape = (shape: Shape): string => shape.join("×");

export function checkShape(shape: Shape, owner: string): Shape {
  if (!Array.isArray(shape) || shape.length === 0) throw new RangeError(`${owner} needs a shape, such as [5, 5]`);
  for (const size of shape) checkWhole(size, `each size of ${owner}`, 1);
  if (sizeOf(shape) > MOST_UNITS)
    throw new RangeError(`${owner} has ${sizeOf(shape)} units; the most is ${MOST_UNITS}`);
  return Object.freeze([...shape]);
}

/** Any shape as `[poolY, poolX, unitY, unitX]`: one that is not 4D is a single pool. */
export function asPools(shape: Shape): readonly [number, number, number, number] {
  if (shape.length === 4) return shape as [number, number, number, number];
  return shape.length === 2 ? [1, 1, shape[0]!, shape[1]!] : [1, 1, 1, sizeOf(shape)];
}

/** The rows and columns of a shape seen from above, with its pools side by side. */
export function planeOf(shape: Shape): [rows: number, columns: number] {
  const [poolsY, poolsX, unitsY, unitsX] = asPools(shape);
  return [poolsY * unitsY, poolsX * unitsX];
}

/** -1 if `index` is not in the shape. */
export function flatIndex(shape: Shape, index: readonly number[]): number {
  const isInside = (at: number, axis: number): boolean => Number.isInteger(at) && at >= 0 && at < shape[axis]!;
  if (index.length !== shape.length || !index.every(isInside)) return -1;
  return index.reduce((flat, at, axis) => flat * shape[axis]! + at, 0);
}

/** The `[poolY, poolX, unitY, unitX]` at a point of the plane, or nothing off it. */
export function poolIndexAt(shape: Shape, x: number, y: number): number[] | undefined {
  const pools = asPools(shape);
  const index = [Math.floor(y / pools[2]), Math.floor(x / pools[3]), y % pools[2], x % pools[3]];
  return flatIndex(pools, index) < 0 ? undefined : index;
}

/** The flat index of the unit at a point of the plane, or -1 off it. */
export function unitAt(shape: Shape, x: number, y: number): number {
  const [poolsY, poolsX, unitsY, unitsX] = asPools(shape);
  if (!(x >= 0 && y >= 0 && x < poolsX * unitsX && y < poolsY * unitsY)) return -1;
  const pool = Math.floor(y / unitsY) * poolsX + Math.floor(x / unitsX);
  return (pool * unitsY + (y % unitsY)) * unitsX + (x % unitsX);
}

/** Where on the plane a unit is. */
export function pointOf(shape: Shape, unit: number): [x: number, y: number] {
  const [, poolsX, unitsY, unitsX] = asPools(shape);
  const pool = Math.floor(unit / (unitsY * unitsX));
  const y = Math.floor(pool / poolsX) * unitsY + (Math.floor(unit / unitsX) % unitsY);
  return [(pool % poolsX) * unitsX + (unit % unitsX), y];
}

/** Every unit of the `size` × `size` pools in the middle of a 4D shape. */
export function centerPools(shape: Shape, size: number): Sample {
  if (shape.length !== 4) throw new RangeError(`a shape of ${describeShape(shape)} has no pools`);
  const [poolsY, poolsX, unitsY, unitsX] = asPools(shape);
  checkWhole(size, "the number of pools across", 1, Math.min(poolsY, poolsX));
  const units = unitsY * unitsX;
  const indexes = countUp(size, (poolsY - size) >> 1).flatMap((y) =>
    countUp(size * units, (y * poolsX + ((poolsX - size) >> 1)) * units),
  );
  return { indexes, shape: [size, size, unitsY, unitsX] };
}

/** The units of the plane's front left corner, at most `size` each way. */
export function cornerUnits(shape: Shape, size: number): Sample {
  checkWhole(size, "the size of a sample", 1);
  const [rows, columns] = planeOf(shape).map((length) => Math.min(length, size)) as [number, number];
  const indexes = countUp(rows).flatMap((y) => countUp(columns).map((x) => unitAt(shape, x, y)));
  return { indexes, shape: [rows, columns] };
}
