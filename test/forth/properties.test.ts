import fc from "fast-check";
import { expect, it } from "vitest";
import { ForthStream } from "../../src/forth/index.ts";
import { readFrames } from "../modular/support.ts";
import { session } from "./support.ts";

const joined = (parts) => parts.join(" ");

it("survives random tokens", () => {
  const words = session().forth.words.filter((name) => !/^[A-G]#?\d$/.test(name));
  const token = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...words) },
    {
      weight: 4,
      arbitrary: fc.constantFrom("0", "1", "-1", "3", "0.5f", "440f", "1e38f", "buf", "dup", "here@", "latest@"),
    },
    {
      weight: 3,
      arbitrary: fc.constantFrom(": a", ": update", ";", "a", "update", '" s"', "0f >osc", "find> a >dfa", "\n"),
    },
    fc.oneof(fc.integer(), fc.nat(2000)).map(String),
    fc.string({ unit: "binary", maxLength: 4 }),
  );
  const lines = fc.array(fc.array(token, { maxLength: 8 }).map(joined), { minLength: 20, maxLength: 60 });
  const property = fc.property(lines, (texts) => {
    const run = session().enter("1 2f buf 0f >osc buf 3 4 5");
    const stream = new ForthStream(run.forth, { channels: 2, onError: () => {} });
    for (const text of texts) run.enter(text, 100_000);
    expect(readFrames(stream, 64).every(Number.isFinite)).toBe(true);
    run.forth.cancelDefinition();
    run.output = "";
    // The program may have given any name a new meaning, but not this one.
    run.enter("0x000000029");
    expect(run.forth.stack.at(-1)).toBe(0x29);
  });
  fc.assert(property, { seed: 11, numRuns: 150 });
});

const WORDS = ["w0", "w1", "w2", "w3", "w4", "w5"];
const simple = fc.constantFrom(
  ..."dup drop swap over rot 2dup 2swap + - * / mod ^ ror < not f+ f* i>f f>i . rand v v cell".split(" "),
  ...["0", "1", "2", "4", "-7", "1.5f", "cell @", "cell !", ">r 1 + r>", "ret", "r> drop", "call", "lit dup drop"],
  "find> w0 >dfa call",
  "interpret>> find> v >dfa 1 + 'lit >dict compile>> !",
);
/** Short bodies are inlined, and the loop makes what it calls hot. */
const bodyUsing = (names) => {
  const step = names.length > 0 ? fc.oneof(simple, fc.constantFrom(...names)) : simple;
  const steps = fc.array(step, { maxLength: 3 }).map(joined);
  return fc.oneof(
    { weight: 4, arbitrary: steps },
    fc.tuple(steps, steps, steps).map(([a, b, c]) => `${a} dup 1 & if ${b} else ${c} then`),
    steps.map((body) => `300 begin >r 5 6 7 ${body} r> 1 - dup not until drop`),
  );
};
const programs = fc.tuple(
  fc.tuple(...WORDS.map((_, index) => bodyUsing(WORDS.slice(0, index)))),
  fc.array(
    fc.oneof(
      fc.constantFrom(...WORDS),
      fc.nat(99).map((value) => `${value} set> v`),
    ),
    { minLength: 6, maxLength: 12 },
  ),
);

/** Words that would see addresses or take return addresses are left out: those do move with inlining. */
function outcome([bodies, calls], options, showsAddresses) {
  const tamed = (body) =>
    showsAddresses ? body : body.replace(/r> drop|\bcall\b/g, "dup").replaceAll("find> w0 >dfa", "3");
  const run = session(options).enter("3 val> v 8 var> cell !");
  run.enter(bodies.map((body, index) => `: ${WORDS[index]} ${tamed(body)} ;`).join("\n"));
  run.enter(calls.map((call) => `9 8 7 6 5 4 ${call}`).join("\n"), 5e7);
  return { output: run.output, errors: run.errors.map(({ message }) => message), stack: run.forth.stack };
}

it("gives the same results with and without inlining", () => {
  const property = fc.property(programs, (program) => {
    expect(outcome(program, { inline: true }, false)).toEqual(outcome(program, { inline: false }, false));
  });
  fc.assert(property, { seed: 12, numRuns: 150 });
});

it("gives the same results compiled and interpreted", () => {
  const property = fc.property(programs, (program) => {
    const compiled = outcome(program, { compileHotCode: true }, true);
    fc.pre(!compiled.errors.some((message) => message.includes("too many steps")));
    expect(compiled).toEqual(outcome(program, { compileHotCode: false }, true));
  });
  fc.assert(property, { seed: 13, numRuns: 150 });
});
