export { type CompiledGraph, compile, type Outputs } from "./compile.ts";
export { type DelayOptions, type Feedback, Graph, type Group, type StateOptions } from "./graph.ts";
export { addPhase, clamp, exp2, flushTiny, fraction, log2, polynomial, sine } from "./math.ts";
export { Program } from "./program.ts";
export type { Operand, Signal } from "./signal.ts";
