import { get, int, stepUntil } from "../../signal/wasm/code.ts";
import { loadVector, SIMD, simd, splatInt, storeVector } from "../../signal/wasm/vector.ts";
import { type Arithmetic, VECTOR_BYTES } from "./arithmetic.ts";

/** 10·log10(x) from 1 to 2, through Chebyshev nodes. The highest power comes first. */
const POLYNOMIAL = [-0.23613, 1.884545, -6.256412, 12.129135, -7.520792];
const DECIBELS_PER_OCTAVE = 10 * Math.log10(2);
const [MANTISSA_BITS, EXPONENT_BIAS] = [23, 127];

/** Turns single-precision powers into decibels in place, adds the gain at `scaling`, and applies the floor after it. */
export function emitDecibels(math: Arithmetic, address: number, vectors: number, scaling: number): void {
  const gain = math.keep(math.add(math.scalarAt(int(scaling)), math.constant(-EXPONENT_BIAS * DECIBELS_PER_OCTAVE)));
  const floor = math.keep(math.scalarAt(int(scaling), math.bytes));
  const at = math.counter(int(address));
  const step = math.block(() => {
    const power = math.keep(loadVector(get(at)));
    const exponent = simd(SIMD.toFloat, simd(SIMD.shiftRight, power, int(MANTISSA_BITS)));
    const fraction = simd(SIMD.and, power, splatInt(int(2 ** MANTISSA_BITS - 1)));
    const mantissa = math.keep(simd(SIMD.or, fraction, math.constant(1)));
    const rest = POLYNOMIAL.map((term) => math.constant(term)).reduce((sum, term) =>
      math.add(math.multiply(sum, mantissa), term),
    );
    const level = math.add(math.add(math.multiply(exponent, math.constant(DECIBELS_PER_OCTAVE)), gain), rest);
    math.emit(storeVector(get(at), 0, simd(SIMD.max, level, floor)));
  });
  math.emit(stepUntil(at, int(address + vectors * VECTOR_BYTES), VECTOR_BYTES, step));
}
