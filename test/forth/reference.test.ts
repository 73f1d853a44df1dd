import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { largestDifference, peak, rms } from "../modular/support.ts";
import { describeWith, sharedPath } from "../support/needs.ts";
import { renderProgram, session } from "./support.ts";

const numbersIn = (text) => text.trim().split(/\s+/).map(Number);

const COMPARISONS = {
  exact: (actual, { output }) => expect(actual).toBe(output),
  numbers(actual, { output }) {
    const [found, wanted] = [numbersIn(actual), numbersIn(output)];
    expect(found).toHaveLength(wanted.length);
    expect(wanted.filter((value, at) => !(Math.abs(found[at] - value) <= 1e-4 + 1e-6 * Math.abs(value)))).toEqual([]);
  },
  contains(actual, { contains }) {
    let rest = actual;
    for (const part of contains) {
      expect(rest).toContain(part);
      rest = rest.slice(rest.indexOf(part) + part.length);
    }
  },
};

describeWith(["../shared"], "the Forth recorded from synstack", () => {
  const { cases, audio } = JSON.parse(readFileSync(sharedPath("reference/synstack/forth-cases.json"), "utf8"));

  it("is all here", () => expect(cases).toHaveLength(81));

  it.each(cases)("$name", (recorded) => {
    for (const inline of [true, false]) {
      const { output, errors } = session({ inline }).enter(recorded.input);
      expect(errors.map(({ kind }) => kind)).toEqual(recorded.errors ?? []);
      // A listing is the one thing that shows inlining.
      if (inline || !recorded.input.includes("see>")) COMPARISONS[recorded.compare](output, recorded);
    }
  });

  it.each(audio)("plays $name", (recorded) => {
    const samples = renderProgram(recorded.program, recorded.seconds * 44100);
    expect(largestDifference(samples.subarray(0, 256), recorded.first256)).toBeLessThan(recorded.tolerance);
    const tenths = recorded.rmsPer100ms.map((_, tenth) => rms(samples.subarray(4410 * tenth, 4410 * (tenth + 1))));
    const expected = [recorded.rms, recorded.peak, ...recorded.rmsPer100ms];
    expect(largestDifference([rms(samples), peak(samples), ...tenths], expected)).toBeLessThan(recorded.statsTolerance);
  });

  it("runs the examples of its README in one session", () => {
    const readme = readFileSync(sharedPath("background/002_synstack.txt"), "utf8");
    const examples = readme.slice(readme.indexOf("\\ evaluate expression"), readme.lastIndexOf("\nContributors"));
    const { output, errors } = session().enter(examples);
    expect(errors).toEqual([]);
    const contains = ["3 25 25.000000 23 440.000000 0.062689 130.812775 130.812775 195.997726 ", "docolon"];
    contains.push(" +\n", " @\n", " ret\n", "<2> 3 ", "dsp: 3", "rand-chord-note", "07f8: ");
    COMPARISONS.contains(output, { contains });
  });
});
