import { advance, clearMemory, get, int, load, stepUntil } from "../../signal/wasm/code.ts";
import { type Arithmetic, COMPLEX_BYTES } from "./arithmetic.ts";
import type { MemoryPlan } from "./memory-plan.ts";
import { emitFft, inputPlace, radixesOf, rotation } from "./mixed-radix.ts";

type Pair = [real: number, imaginary: number];

/** The shortest length from `least` on that the cheapest butterflies cover. */
function fastLength(least: number): number {
  let length = least;
  while (!radixesOf(length)?.every((radix) => radix <= 5)) length++;
  return length;
}

/** Transforms a table while the kernel is being built. */
function transformTable(values: Pair[]): Pair[] {
  const { length } = values;
  if (length === 1) return values;
  const radix = [2, 3, 5].find((each) => length % each === 0)!;
  const parts = Array.from({ length: radix }, (_, q) => transformTable(values.filter((_, n) => n % radix === q)));
  return values.map((_, k) => {
    const sum: Pair = [0, 0];
    for (let q = 0; q < radix; q++) {
      const part = parts[q]![k % (length / radix)]!;
      const turn = rotation(((k * q) % length) / length);
      sum[0] += part[0] * turn[0] - part[1] * turn[1];
      sum[1] += part[0] * turn[1] + part[1] * turn[0];
    }
    return sum;
  });
}

/** Multiplies each element by its factor on the way from one address to another. */
function emitProducts(math: Arithmetic, memory: MemoryPlan, factors: Pair[], route: (index: number) => Pair): void {
  const routes = memory.integers(factors.flatMap((_, index) => route(index)));
  const factor = math.counter(int(memory.numbers(factors.flat())));
  const at = math.counter(int(routes));
  const step = math.block(() => {
    const from = math.counter(load(get(at)));
    const to = math.counter(load(get(at), 4));
    math.store(get(to), 0, math.times(math.load(get(from)), math.factorAt(get(factor))));
    math.emit(advance(factor, 2 * math.bytes));
  });
  math.emit(stepUntil(at, int(routes + 8 * factors.length), 8, step));
}

/**
 * The first `outputs` bins of a complex DFT of any length, in place and in order, as a convolution with a chirp.
 * Fewer outputs allow a shorter convolution.
 */
export function emitBluestein(
  math: Arithmetic,
  memory: MemoryPlan,
  buffer: number,
  length: number,
  outputs: number,
): void {
  const size = fastLength(length + outputs - 1);
  const radixes = radixesOf(size)!;
  const [first, second] = [memory.reserve(size * COMPLEX_BYTES), memory.reserve(size * COMPLEX_BYTES)];
  const at = (base: number, index: number): number => base + index * COMPLEX_BYTES;
  const chirp = Array.from({ length }, (_, n) => rotation(((n * n) % (2 * length)) / (2 * length)));
  const response = Array.from({ length: size }, (_, n): Pair => {
    const [real, imaginary] = chirp[n < outputs ? n : size - n] ?? [0, 0];
    return [real / size, -imaginary / size];
  });
  math.emit(clearMemory(int(first), int(size * COMPLEX_BYTES)));
  emitProducts(math, memory, chirp, (n) => [at(buffer, n), at(first, inputPlace(n, radixes))]);
  emitFft(math, memory, first, radixes);
  emitProducts(math, memory, transformTable(response), (k) => [at(first, k), at(second, inputPlace(k, radixes))]);
  // A forward transform that is read backwards is the inverse one.
  emitFft(math, memory, second, radixes);
  emitProducts(math, memory, chirp.slice(0, outputs), (k) => [at(second, (size - k) % size), at(buffer, k)]);
}
