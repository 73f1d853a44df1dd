import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Performance } from "../../examples/modular/performance.mjs";
import { ROOT, scratchFolder } from "../support/command.ts";
import { peak, readFrames, rms } from "./support.ts";

const EXAMPLES = join(ROOT, "examples/modular");
const start = async (file) => new Performance(await import(join(EXAMPLES, "pieces", file)), 60);

it.each(readdirSync(join(EXAMPLES, "pieces")))("%s sounds, and does not clip", async (file) => {
  const samples = readFrames((await start(file)).synth, 3 * 44100);
  expect(rms(samples)).toBeGreaterThan(0.005);
  expect(peak(samples)).toBeLessThan(1);
});

it("has keys for the feedback and the pitch, which stop at their ends", async () => {
  const performance = await start("pulses.mjs");
  const type = (keys) => [...keys].map((key) => performance.press(key)).at(-1);
  expect(type("=+]")).toBe("feedback 0.8, pitch +2");
  expect(type("====''''")).toBe("feedback 1.0, pitch +26");
  expect(performance.hz(110)).toBeCloseTo(7902.13, 1);
  expect(type(`${"-".repeat(12)};;;;;;[[[[[[[`)).toBe("feedback 0.0, pitch -32");
});

it("plays a note for each other key of the piece that is played by hand", async () => {
  const performance = await start("keys.mjs");
  readFrames(performance.synth, 20 * 44100);
  expect(peak(readFrames(performance.synth, 4410))).toBeLessThan(1e-5);
  performance.press("x");
  expect(peak(readFrames(performance.synth, 44100))).toBeGreaterThan(0.005);
});

it("renders a piece to 16 bits", () => {
  const output = join(scratchFolder(), "choir.wav");
  const { status } = spawnSync(process.execPath, [join(EXAMPLES, "play.mjs"), "choir", "-o", output, "--seconds", "1"]);
  expect([status, statSync(output).size - 2 * 44100 < 100]).toEqual([0, true]);
});
