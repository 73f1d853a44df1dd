import {
  add,
  advance,
  clearMemory,
  copyMemory,
  get,
  int,
  load,
  set,
  shiftLeft,
  stepUntil,
  subtract,
} from "../../signal/wasm/code.ts";
import { ModuleBuilder, V128 } from "../../signal/wasm/module.ts";
import { loadVector, storeVector, zeroVector } from "../../signal/wasm/vector.ts";
import { Arithmetic, COMPLEX_BYTES, type Complex, type Precision, VECTOR_BYTES } from "./arithmetic.ts";
import { emitBluestein } from "./bluestein.ts";
import { emitDecibels } from "./decibels.ts";
import { MemoryPlan } from "./memory-plan.ts";
import { emitFft, inputPlace, radixesOf, rotation } from "./mixed-radix.ts";

/** A weighted sum of the power in neighbouring bins. */
export interface Band {
  readonly firstBin: number;
  readonly weights: Float64Array;
}

export interface KernelOptions {
  precision: Precision;
  window: ArrayLike<number> | undefined;
  bands: readonly Band[];
  /** Whether to keep the complex spectrum as well as the power. */
  complex: boolean;
  /** Whether to give the bands in decibels, to within 0.002. Only in single precision. */
  decibels: boolean;
}

/** A module whose `run` transforms one frame per lane, and the addresses of what it reads and writes. */
export interface Kernel {
  module: WebAssembly.Module;
  frames: number[];
  spectrum: number;
  power: number;
  bands: number;
  /** A gain and a floor for the decibels. */
  scaling: number;
}

/** Windows the frames, and scatters each sample, as a vector of all frames, to `placeOf` its number. */
function emitIntake(math: Arithmetic, memory: MemoryPlan, window: number[], placeOf: (n: number) => number): number[] {
  const padded = math.lanes * Math.ceil(window.length / math.lanes);
  const frames = Array.from({ length: math.lanes }, () => memory.reserve(padded * math.bytes));
  const surplus = memory.reserve(VECTOR_BYTES);
  const weights = memory.numbers(window);
  const places = memory.integers(Array.from({ length: padded }, (_, n) => (n < window.length ? placeOf(n) : surplus)));
  const place = math.counter(int(places));
  const at = math.counter(int(0));
  const step = math.block(() => {
    const weight = math.keep(loadVector(get(at), weights));
    const samples = math.transpose(frames.map((frame) => math.multiply(loadVector(get(at), frame), weight)));
    math.emit(samples.map((sample, lane) => storeVector(load(get(place), 4 * lane), 0, sample)));
    math.emit(advance(place, 4 * math.lanes));
  });
  math.emit(stepUntil(at, int(padded * math.bytes), VECTOR_BYTES, step));
  return frames;
}

/** Takes a bin, given the local that holds its offset among vectors. */
type BinWriter = (offset: number, value: Complex) => void;

/** Separates the spectra of the even and odd samples, which went in at half level as one complex signal, and joins them. */
function emitUntangling(math: Arithmetic, memory: MemoryPlan, buffer: number, half: number, write: BinWriter): void {
  const pairs = Math.floor(half / 2) + 1;
  const table = memory.numbers(Array.from({ length: pairs }, (_, k) => rotation(k / (2 * half))).flat());
  math.emit(copyMemory(int(buffer + half * COMPLEX_BYTES), int(buffer), int(COMPLEX_BYTES)));
  const twiddle = math.counter(int(table));
  const low = math.counter(int(0));
  const step = math.block(() => {
    const high = math.counter(subtract(int(half * VECTOR_BYTES), get(low)));
    const [a, b] = math.load(shiftLeft(get(low), 1), buffer);
    const [c, d] = math.load(shiftLeft(get(high), 1), buffer);
    const even = math.complex(math.add(a, c), math.subtract(b, d));
    const odd = math.times(math.complex(math.add(b, d), math.subtract(c, a)), math.factorAt(get(twiddle)));
    write(low, math.plus(even, odd));
    write(high, math.complex(math.subtract(even[0], odd[0]), math.subtract(odd[1], even[1])));
    math.emit(advance(twiddle, 2 * math.bytes));
  });
  math.emit(stepUntil(low, int(pairs * VECTOR_BYTES), VECTOR_BYTES, step));
}

function emitBins(math: Arithmetic, buffer: number, bins: number, write: BinWriter): void {
  const at = math.counter(int(0));
  const step = math.block(() => write(at, math.load(shiftLeft(get(at), 1), buffer)));
  math.emit(stepUntil(at, int(bins * VECTOR_BYTES), VECTOR_BYTES, step));
}

function emitBands(math: Arithmetic, memory: MemoryPlan, power: number, bands: readonly Band[]): number {
  const output = memory.reserve(bands.length * VECTOR_BYTES);
  const extents = bands.flatMap(({ firstBin, weights }) => [firstBin * VECTOR_BYTES, weights.length * VECTOR_BYTES]);
  const extent = math.counter(int(memory.integers(extents)));
  const weight = math.counter(int(memory.numbers(bands.flatMap(({ weights }) => [...weights]))));
  const at = math.counter(int(output));
  const sum = math.builder.local(V128);
  const band = math.block(() => {
    const bin = math.counter(load(get(extent)));
    const end = math.counter(add(get(bin), load(get(extent), 4)));
    const term = math.multiply(loadVector(get(bin), power), math.scalarAt(get(weight)));
    math.emit(set(sum, zeroVector()));
    math.emit(
      stepUntil(bin, get(end), VECTOR_BYTES, [set(sum, math.add(get(sum), term)), advance(weight, math.bytes)]),
    );
    math.emit([storeVector(get(at), 0, get(sum)), advance(extent, 8)]);
  });
  math.emit(stepUntil(at, int(output + bands.length * VECTOR_BYTES), VECTOR_BYTES, band));
  return output;
}

export function buildKernel(size: number, { precision, window, bands, complex, decibels }: KernelOptions): Kernel {
  const math = new Arithmetic(precision);
  const memory = new MemoryPlan(precision);
  const isPacked = size % 2 === 0;
  const [length, bins] = [isPacked ? size / 2 : size, Math.floor(size / 2) + 1];
  const radixes = radixesOf(length);
  const buffer = memory.reserve((length + 1) * COMPLEX_BYTES);
  const power = memory.reserve(bins * VECTOR_BYTES);
  const spectrum = memory.reserve(complex ? bins * COMPLEX_BYTES : 0);

  const element = (index: number): number => buffer + COMPLEX_BYTES * (radixes ? inputPlace(index, radixes) : index);
  const weights = Array.from({ length: size }, (_, n) => (window?.[n] ?? 1) * (isPacked ? 0.5 : 1));
  if (!isPacked) math.emit(clearMemory(int(buffer), int(length * COMPLEX_BYTES)));
  const frames = emitIntake(
    math,
    memory,
    weights,
    isPacked ? (n) => element(n >> 1) + (n & 1) * VECTOR_BYTES : element,
  );

  if (radixes) emitFft(math, memory, buffer, radixes);
  else emitBluestein(math, memory, buffer, length, isPacked ? length : bins);

  const write: BinWriter = (offset, value) => {
    math.emit(storeVector(get(offset), power, math.power(value)));
    if (complex) math.store(shiftLeft(get(offset), 1), spectrum, value);
  };
  if (isPacked) emitUntangling(math, memory, buffer, length, write);
  else emitBins(math, buffer, bins, write);
  const sums = emitBands(math, memory, power, bands);
  const scaling = memory.reserve(2 * math.bytes);
  if (decibels) emitDecibels(math, sums, bands.length, scaling);

  const module = new ModuleBuilder();
  module.add(math.builder, "run");
  module.segments.push(...memory.tables);
  module.memoryBytes = memory.bytes;
  return { module: new WebAssembly.Module(module.encode()), frames, spectrum, power, bands: sums, scaling };
}
