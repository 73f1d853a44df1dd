export { ForthError, type ForthErrorKind } from "./errors.ts";
export {
  type AddOn,
  type EvaluateOptions,
  Forth,
  type ForthOptions,
  type RunOptions,
  type WordContext,
} from "./forth.ts";
export { ForthStream, type ForthStreamOptions } from "./synth/forth-stream.ts";
export { synthWords } from "./synth/synth-words.ts";
