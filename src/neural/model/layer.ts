import { checkWhole, countUp } from "../numbers.ts";
import type { Placement, Position } from "./layout.ts";
import { Part, type PartOptions } from "./part.ts";
import type { Path } from "./path.ts";
import {
  checkShape,
  describeShape,
  flatIndex,
  planeOf,
  type Sample,
  type Shape,
  sizeOf,
  type Tensor,
} from "./shape.ts";
import { extremes } from "./variables.ts";

export interface LayerOptions extends PartOptions {
  /** "Hidden" unless given. */
  type?: string;
  placement?: Placement;
}

/** A value for each unit: flat in row-major order, or with a shape. */
export type UnitValues = ArrayLike<number> | Tensor;

/** A sheet of units. `data` is everywhere the index of one of the patterns that the network runs at once. */
export class Layer<Params extends object = object> extends Part<Params> {
  readonly kind = "layer" as const;
  readonly name: string;
  readonly shape: Shape;
  readonly unitCount: number;
  readonly incoming: Path[] = [];
  readonly outgoing: Path[] = [];
  placement: Placement;
  /** Of its front left corner, as of the last `layOut`. */
  position: Position = [0, 0, 0];
  /** The unit variables that are learned, and so belong in weight files. */
  readonly savedVariables: string[] = [];
  /** 1 for each unit that is lesioned. */
  readonly lesioned: Uint8Array;
  protected parallel = 1;
  /** From one pattern's values to the next. */
  protected stride: number;
  private chosenSample: Sample | undefined;

  constructor(name: string, shape: Shape, options: LayerOptions, defaults: Params) {
    super(options.type ?? "Hidden", defaults, options);
    if (typeof name !== "string" || name === "") throw new RangeError("a layer needs a name");
    this.name = name;
    this.shape = checkShape(shape, this.label);
    this.unitCount = this.stride = sizeOf(shape);
    this.lesioned = new Uint8Array(this.unitCount);
    this.placement = options.placement ?? {};
  }

  /** 0 unless it is 4D. */
  get poolCount(): number {
    return this.shape.length === 4 ? this.shape[0]! * this.shape[1]! : 0;
  }

  /** Its extent in the layout. */
  get size(): [width: number, depth: number] {
    const [rows, columns] = planeOf(this.shape);
    const scale = this.placement.scale || 1;
    return [scale * columns, scale * rows];
  }

  placeRightOf(other: Layer, space: number): this {
    this.placement = { relation: "rightOf", other: other.name, space, scale: 1 };
    return this;
  }

  placeBehind(other: Layer, space: number): this {
    this.placement = { relation: "behind", other: other.name, space, scale: 1 };
    return this;
  }

  placeAbove(other: Layer): this {
    this.placement = { relation: "above", other: other.name, yOffset: 1, scale: 1 };
    return this;
  }

  /** All of its units until one is set. A shape that does not fit the indexes becomes 1D. */
  get sample(): Sample {
    return this.chosenSample ?? { indexes: countUp(this.unitCount), shape: this.shape };
  }

  set sample({ indexes, shape }: Sample) {
    for (const unit of indexes) this.checkUnit(unit);
    const fitting = sizeOf(shape) === indexes.length ? shape : [indexes.length];
    this.chosenSample = indexes.length === 0 ? undefined : { indexes: [...indexes], shape: fitting };
  }

  /** The values themselves, not a copy: they change as the network runs. */
  values(variable: string, data = 0): Float32Array {
    const all = this.stateOf(variable);
    if (data !== 0) checkWhole(data, "the data index", 0, this.parallel - 1);
    return all.length === this.unitCount ? all : all.subarray(data * this.stride, data * this.stride + this.unitCount);
  }

  /** By flat index or by coordinates. NaN if there is no such variable, unit or pattern. */
  value(variable: string, unit: number | readonly number[], data = 0): number {
    const index = typeof unit === "number" ? unit : flatIndex(this.shape, unit);
    if (!(index >= 0 && index < this.unitCount && Number.isInteger(data))) return NaN;
    return this.state.get(variable)?.[data * this.stride + index] ?? NaN;
  }

  setValues(variable: string, values: UnitValues, data = 0): void {
    this.values(variable, data).set(this.fit(values));
  }

  /** A copy, in the layer's shape. */
  tensor(variable: string, data = 0): Tensor {
    return { shape: this.shape, data: this.values(variable, data).slice() };
  }

  sampleTensor(variable: string, data = 0): Tensor {
    const values = this.values(variable, data);
    const { indexes, shape } = this.sample;
    return { shape, data: Float32Array.from(indexes, (unit) => values[unit]!) };
  }

  range(variable: string): [min: number, max: number] {
    return extremes(countUp(this.parallel).map((data) => this.values(variable, data)));
  }

  /** The first path from a layer, or the first of one type. */
  pathFrom(sender: string, type?: string): Path {
    return this.firstPath(this.incoming, (path) => path.sender.name === sender, `from "${sender}"`, type);
  }

  pathTo(receiver: string, type?: string): Path {
    return this.firstPath(this.outgoing, (path) => path.receiver.name === receiver, `to "${receiver}"`, type);
  }

  /** Silences units, which then neither send nor learn. */
  lesion(units: Iterable<number>): void {
    for (const unit of [...units].map((unit) => this.checkUnit(unit))) this.lesioned[unit] = 1;
  }

  heal(): void {
    this.lesioned.fill(0);
  }

  /** Called by the network. Clears the state. */
  build(parallel: number): void {
    this.parallel = parallel;
    this.allocate(parallel * this.stride);
  }

  /** The values flat, if there is one for each unit and a tensor of the layer's rank has its shape. */
  fit(values: UnitValues, allowsNaN = false): ArrayLike<number> {
    const expected = describeShape(this.shape);
    if (typeof values !== "object" || values === null || !("shape" in values)) {
      return this.checkValues(values, this.unitCount, expected, allowsNaN);
    }
    const sizes = (shape: Shape): Shape => shape.filter((size) => size > 1);
    const [given, own] = [sizes(values.shape), sizes(this.shape)];
    if (given.length === own.length && given.some((size, axis) => size !== own[axis])) {
      throw new RangeError(`${this.label} has the shape ${expected}, not ${describeShape(values.shape)}`);
    }
    return this.checkValues(values.data, this.unitCount, expected, allowsNaN);
  }

  private checkUnit(unit: number): number {
    return checkWhole(unit, `a unit of ${this.label}`, 0, this.unitCount - 1);
  }

  private firstPath(paths: Path[], joins: (path: Path) => boolean, where: string, type?: string): Path {
    const path = paths.find((path) => joins(path) && (type === undefined || path.type === type));
    if (!path) throw new RangeError(`${this.label} has no ${type ? `${type} ` : ""}path ${where}`);
    return path;
  }
}
