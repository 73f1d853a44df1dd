import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ForthStream } from "../../src/forth/index.ts";
import * as m from "../../src/modular/index.ts";
import { largestDifference, peak, readFrames, renderVoice, rms } from "../modular/support.ts";
import { ROOT } from "../support/command.ts";
import { amplitudeAt } from "../support/signals.ts";
import { load, renderProgram, session } from "./support.ts";

const example = (name) => readFileSync(join(ROOT, "examples/forth", name), "utf8");
const TONE = "0f >osc val> o buf val> step : tone ( hz -- b ) hz step b! o swap osc-sin ;";
const largestStep = (samples) => peak(samples.subarray(1).map((sample, index) => sample - samples[index]));

describe("the words for modular nodes", () => {
  const saw = () => m.blepSaw({ hz: 220 });
  it.each([
    ["lowpass", "saw 900f 0.5f", () => m.stateVariable(saw(), { mode: "lowpass", hz: 900, resonance: 0.5 })],
    ["notch", "saw 900f buf b! 0f", () => m.stateVariable(saw(), { mode: "notch", hz: 900 })],
    ["bq-peak", "saw 900f 2f -6f", () => m.biquad(saw(), { mode: "peak", hz: 900, bandwidth: 2, decibels: -6 })],
    ["ladder", "saw 2000f 3f", () => m.fourPole(saw(), { hz: 2000, resonance: 3 })],
    ["vowel", "saw 3f", () => m.vowelFilter(saw(), { vowel: "O" })],
    ["bass-boost", "saw 10f 0.5f", () => m.bassBoost(saw(), { selectivity: 10, wet: 0.5 })],
    ["delay", "saw 0.5f", () => m.delay(saw(), { seconds: 0.01, feedback: 0.5 })],
    ["noise", "", () => m.noise()],
    ["pulse", "330f 0.2f", () => m.pulse({ hz: 330, width: 0.2 })],
    ["blep-pwm", "330f 0.2f", () => m.blepPwm({ hz: 330, width: 0.2 })],
    ["spiral", "330f 2.5f", () => m.spiral({ hz: 330, turns: 2.5 })],
    ["formant", "110f 4f", () => m.formantOscillator({ hz: 110, preset: 4 })],
    ["pluck", "330f", () => m.pluck({ hz: 330 })],
    ["string", "330f 1f 0.7f", () => m.tunedString({ hz: 330, decay: 1, brightness: 0.7 })],
  ])("%s sounds as its node does", (name, operands, voice) => {
    const node = `${name === "delay" ? "0.01f" : ""} >${name} val> node node strike`;
    const program = `>blep-saw val> s : saw s 220f blep-saw ; ${node} : update drop node ${operands} ${name} ;`;
    const expected = renderVoice(voice, 2000);
    expect(largestDifference(renderProgram(program, 2000), expected)).toBeLessThan(1e-4 * peak(expected));
  });

  it("pan makes the stream stereo, and a pair can be mixed down", () => {
    const program = ">pan val> p 1f buf b! val> one : update drop p one 0.98f pan 2f b-scale one b+! ;";
    expect(largestDifference(renderProgram(program, 1), [1.2, 2.4])).toBeLessThan(1e-6);
    expect(readFrames(new ForthStream(load(program), { channels: 1 }), 1)[0]).toBeCloseTo(1.8, 6);
  });

  it.each(readdirSync(join(ROOT, "examples/forth")))("%s sounds, and does not clip", (name) => {
    const samples = renderProgram(example(name), 44100);
    expect(rms(samples)).toBeGreaterThan(0.02);
    expect(peak(samples)).toBeLessThan(1);
  });
});

describe("the stream", () => {
  it("gives update the time of each block, whatever is read at once", () => {
    const stream = new ForthStream(load("buf : update over b! ;"), { seconds: 100 / 44100 });
    const samples = readFrames(stream, 100, [7]);
    expect([samples[31], samples[32], samples[99]]).toEqual([0, Math.fround(32 / 44100), Math.fround(96 / 44100)]);
    expect(stream.read(samples)).toBe(0);
  });

  it("starts the time of another machine at 0", () => {
    const stream = new ForthStream(load("buf : update over b! ;"));
    readFrames(stream, 3200);
    stream.switchTo(load("buf : update over b! ;"));
    expect(readFrames(stream, 321).at(-1)).toBe(Math.fround(320 / 44100));
  });

  it("is not changed by text that changes nothing, nor by defining the same update again", () => {
    const program = example("harp.fs");
    const forth = load(program);
    const stream = new ForthStream(forth);
    const pieces = ["1 drop", program.slice(program.indexOf(": update")), "", "2 drop"].flatMap((text) => {
      forth.run(text);
      return [...readFrames(stream, 8700)];
    });
    expect(largestDifference(pieces, renderProgram(program, 4 * 8700))).toBe(0);
  });

  it.each([
    ["a new update", (forth) => forth.run(": update drop 220f tone -1f b-scale ;")],
    ["a wiped machine", (forth) => forth.run(`wipe ${TONE} : update drop 220f tone ;`)],
    ["another machine", (_, stream) => stream.switchTo(load(`${TONE} : update drop 220f tone ;`))],
  ])("goes over to %s without a click", (_, change) => {
    const forth = load(`${TONE} : update drop 110f tone ;`);
    const stream = new ForthStream(forth);
    // The change comes on a crest.
    const before = readFrames(stream, 4512);
    change(forth, stream);
    const after = readFrames(stream, 8000);
    expect(Math.abs(before.at(-1))).toBeGreaterThan(0.99);
    expect(largestStep(Float32Array.of(...before, ...after))).toBeLessThan(0.04);
    expect(amplitudeAt(after, 220)).toBeCloseTo(1, 1);
  });

  it.each([
    [": update\nbegin again ;", "too many steps"],
    [": update\n1 0 / ;", "line 2: division by zero in /"],
    [": update\n5 ;", "it must leave a buffer or a stereo pair, but left a number"],
    [": update\n0f f/ 0f f* buf b! ;", "NaN or infinity"],
  ])("reports %j once, and plays the last update that worked", (text, message) => {
    const forth = load(`${TONE} : update drop 441f tone ;`);
    const errors: string[] = [];
    const stream = new ForthStream(forth, { onError: (error) => errors.push(error.message) });
    readFrames(stream, 64);
    forth.run(text);
    readFrames(stream, 64);
    forth.run("1 drop");
    expect(amplitudeAt(readFrames(stream, 4000), 441)).toBeCloseTo(1, 2);
    expect(errors).toEqual([expect.stringContaining(message)]);
    expect(() => readFrames(new ForthStream(forth), 64)).toThrow(message);
  });

  it("fades out when its only update fails, and comes back when the cause is gone", () => {
    const forth = load("0.01f val> end 1f buf b! val> one : update end f< 1 swap / drop one ;");
    const stream = new ForthStream(forth, { onError: () => {} });
    const failing = readFrames(stream, 1024);
    forth.run("9f set> end");
    const samples = Float32Array.of(...failing, ...readFrames(stream, 512));
    expect([samples[400], samples[1000], samples.at(-1)]).toEqual([1, 0, 1]);
    expect(largestStep(samples)).toBeLessThan(0.01);
  });

  it("plays on while text loops for ever, and prints only what is really played", async () => {
    const run = session().enter(`${TONE} : update drop 46 emit 441f tone ;`);
    const stream = new ForthStream(run.forth);
    const stopping = new AbortController();
    const looping = run.forth.evaluate(": w 7 begin again ; w", { signal: stopping.signal });
    expect(amplitudeAt(readFrames(stream, 3200), 441)).toBeCloseTo(1, 2);
    stopping.abort();
    await expect(looping).rejects.toThrow("interrupted");
    run.enter(".");
    expect(run.output).toBe(`${".".repeat(100)}7 `);
  });

  it("needs an update", () => {
    expect(() => new ForthStream(load(""))).toThrow("must define update");
  });
});
