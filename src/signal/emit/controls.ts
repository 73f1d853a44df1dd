import { LAST_SINGLE_BIT } from "../math.ts";
import type { Signal } from "../signal.ts";
import { type Code, call, double, get, int, set, when } from "../wasm/code.ts";
import { F64, FunctionBuilder, I32, type ModuleBuilder, V128 } from "../wasm/module.ts";
import { highHalves, loadSplat, loadVector, lowHalves, SIMD, simd, storeLane, storeVector } from "../wasm/vector.ts";
import { expression } from "./expression.ts";

/** Engines limit the size of a function, and take long to optimise a large one. */
const NODES_PER_FUNCTION = 500;

const TAYLOR_TERMS = 13;
const INT_TO_LONG = 0xac;

/** (x, slope, scale, roundsToOdd) → scale × 2^(slope × x) for the two low lanes of x, in double precision. */
function exponentialOfPair(): FunctionBuilder {
  const builder = new FunctionBuilder([V128, F64, F64, I32], [V128]);
  const [exponent, whole, result] = [builder.local(V128), builder.local(V128), builder.local(V128)];
  const splat = (value: Code): Code => simd(SIMD.splatDouble, value);
  const constant = (value: number): Code => splat(double(value));
  const longs = (value: number): Code => simd(SIMD.splatLong, int(value), INT_TO_LONG);
  const scaled = simd(SIMD.multiplyDouble, simd(SIMD.promote, get(0)), splat(get(1)));
  const coefficients = [1];
  for (let term = 1; term < TAYLOR_TERMS; term++) coefficients.unshift((coefficients[0]! * Math.LN2) / term);
  const series = coefficients
    .map(constant)
    .reduce((sum, coefficient) => simd(SIMD.addDouble, simd(SIMD.multiplyDouble, sum, get(exponent)), coefficient));
  // The bias leaves the whole part, plus 1023, in the low bits: shifted up, that is the double 2^whole.
  const power = simd(SIMD.shiftLeftLong, simd(SIMD.addDouble, get(whole), constant(2 ** 52 + 1023)), int(52));
  builder.body = [
    set(exponent, simd(SIMD.minDouble, simd(SIMD.maxDouble, scaled, constant(-1000)), constant(1000))),
    set(whole, simd(SIMD.nearestDouble, get(exponent))),
    set(exponent, simd(SIMD.subtractDouble, get(exponent), get(whole))),
    set(result, simd(SIMD.multiplyDouble, simd(SIMD.multiplyDouble, series, power), splat(get(2)))),
    when(
      get(3),
      set(result, simd(SIMD.or, simd(SIMD.and, get(result), longs(-LAST_SINGLE_BIT)), longs(LAST_SINGLE_BIT))),
    ),
    simd(SIMD.demote, get(result)),
  ];
  return builder;
}

/** Adds the functions that work out every slow signal from the controls, and returns the code that calls them. */
export function addControlUpdate(module: ModuleBuilder, slow: readonly Signal[], slots: Int32Array): Code {
  const derived = slow.filter((node) => node.inputs.length > 0);
  const pair = derived.some((node) => node.operation === "exponential") ? module.add(exponentialOfPair()) : -1;
  const read = (node: Signal): Code => (node.isBundle ? loadVector : loadSplat)(int(0), slots[node.id]!);
  const exponential = (node: Signal): Code => {
    const { slope, roundsToOdd } = node.detail!;
    const x = read(node.inputs[0]!);
    const of = (lanes: Code): Code => call(pair, lanes, double(slope!), double(node.value), int(roundsToOdd ? 1 : 0));
    return node.isBundle ? lowHalves(of(x), of(highHalves(x, x))) : of(x);
  };

  const calls: Code[] = [];
  for (let first = 0; first < derived.length; first += NODES_PER_FUNCTION) {
    const builder = new FunctionBuilder([]);
    const scratch = builder.local(V128);
    builder.body = derived.slice(first, first + NODES_PER_FUNCTION).map((node) => {
      const value =
        node.operation === "exponential" ? exponential(node) : expression(node, node.inputs.map(read), scratch);
      return node.isBundle ? storeVector(int(0), slots[node.id]!, value) : storeLane(int(0), slots[node.id]!, value, 0);
    });
    calls.push(call(module.add(builder)));
  }
  return calls;
}
