import { Forth, ForthError, ForthStream, synthWords } from "../../src/forth/index.ts";
import { readFrames } from "../modular/support.ts";

/** A machine that is fed line by line, as a REPL feeds it. */
export function session(options = {}) {
  const result = { output: "", errors: [] as ForthError[] };
  const forth = new Forth({ addOns: [synthWords], print: (text) => (result.output += text), ...options });
  let line = 0;
  return Object.assign(result, {
    forth,
    enter(text, maxSteps = undefined) {
      for (const each of text.split("\n")) {
        try {
          forth.run(each, { line: ++line, partial: true, maxSteps });
        } catch (error) {
          if (!(error instanceof ForthError)) throw error;
          result.errors.push(error);
        }
      }
      return this;
    },
  });
}

export function printed(text, options = {}) {
  const { output, errors } = session(options).enter(text);
  if (errors.length > 0) throw errors[0];
  return output;
}

export function load(program) {
  const forth = new Forth({ addOns: [synthWords] });
  forth.run(program);
  return forth;
}

export const renderProgram = (program, frames) => readFrames(new ForthStream(load(program)), frames);
