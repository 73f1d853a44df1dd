import { add, advance, get, int, stepUntil } from "../../signal/wasm/code.ts";
import { type Arithmetic, COMPLEX_BYTES, type Complex } from "./arithmetic.ts";
import type { MemoryPlan } from "./memory-plan.ts";

const RADIXES = [4, 2, 3, 5, 7, 11, 13];

/** The radix of each pass, or nothing if the length has a prime factor that no butterfly covers. */
export function radixesOf(length: number): number[] | undefined {
  const radixes: number[] = [];
  let rest = length;
  for (const radix of RADIXES) for (; rest % radix === 0; rest /= radix) radixes.push(radix);
  return rest === 1 ? radixes : undefined;
}

/** e^(−2πi · turns), as its two parts. */
export const rotation = (turns: number): [number, number] => [
  Math.cos(2 * Math.PI * turns),
  -Math.sin(2 * Math.PI * turns),
];

/** Where input number `index` must lie for the passes to leave the output in order. */
export function inputPlace(index: number, radixes: readonly number[]): number {
  let place = 0;
  let rest = index;
  for (let pass = radixes.length - 1; pass >= 0; pass--) {
    place = place * radixes[pass]! + (rest % radixes[pass]!);
    rest = Math.floor(rest / radixes[pass]!);
  }
  return place;
}

function oddButterfly(math: Arithmetic, [first, ...rest]: Complex[]): Complex[] {
  const radix = rest.length + 1;
  const pairs = rest.slice(0, rest.length / 2);
  const sums = pairs.map((x, j) => math.plus(x, rest.at(-1 - j)!));
  const differences = pairs.map((x, j) => math.minus(x, rest.at(-1 - j)!));
  const total = (terms: Complex[]): Complex => terms.reduce((a, b) => math.plus(a, b));
  const outputs = [total([first!, ...sums])];
  for (let k = 1; k <= pairs.length; k++) {
    const weigh = (terms: Complex[], wave: (angle: number) => number): Complex[] =>
      terms.map((x, j) => math.scaled(x, math.constant(wave((2 * Math.PI * (j + 1) * k) / radix))));
    const even = total([first!, ...weigh(sums, Math.cos)]);
    [outputs[k], outputs[radix - k]] = math.crossed(even, math.complex(...total(weigh(differences, Math.sin))));
  }
  return outputs;
}

function butterfly(math: Arithmetic, inputs: Complex[]): Complex[] {
  if (inputs.length % 2 === 1) return oddButterfly(math, inputs);
  const [a, b, c, d] = inputs as [Complex, Complex, Complex, Complex];
  if (inputs.length === 2) return [math.plus(a, b), math.minus(a, b)];
  const [even, odd] = [math.plus(a, c), math.plus(b, d)];
  const [second, fourth] = math.crossed(math.minus(a, c), math.minus(b, d));
  return [math.plus(even, odd), second, math.minus(even, odd), fourth];
}

/** Joins each `radix` neighbouring transforms of `span` points into one. */
function emitPass(math: Arithmetic, memory: MemoryPlan, buffer: number, length: number, radix: number, span: number) {
  const twiddles: number[] = [];
  for (let j = 0; j < span; j++) for (let q = 1; q < radix; q++) twiddles.push(...rotation((j * q) / (span * radix)));
  const table = memory.numbers(twiddles);
  const [spanBytes, factorBytes] = [span * COMPLEX_BYTES, 2 * math.bytes];
  const at = math.counter(int(buffer));
  const group = math.block(() => {
    const twiddle = math.counter(int(table));
    const end = math.counter(add(get(at), int(spanBytes)));
    const step = math.block(() => {
      const inputs = Array.from({ length: radix }, (_, q) => {
        const x = math.load(get(at), q * spanBytes);
        return q === 0 || span === 1 ? x : math.times(x, math.factorAt(get(twiddle), (q - 1) * factorBytes));
      });
      for (const [q, x] of butterfly(math, inputs).entries()) math.store(get(at), q * spanBytes, x);
      math.emit(advance(twiddle, (radix - 1) * factorBytes));
    });
    math.emit(span === 1 ? [step, advance(at, spanBytes)] : stepUntil(at, get(end), COMPLEX_BYTES, step));
  });
  math.emit(stepUntil(at, int(buffer + length * COMPLEX_BYTES), (radix - 1) * spanBytes, group));
}

/** A complex FFT in place, by decimation in time. Its input lies as `inputPlace` says. */
export function emitFft(math: Arithmetic, memory: MemoryPlan, buffer: number, radixes: readonly number[]): void {
  const length = radixes.reduce((product, radix) => product * radix, 1);
  let span = 1;
  for (const radix of radixes) {
    emitPass(math, memory, buffer, length, radix, span);
    span *= radix;
  }
}
