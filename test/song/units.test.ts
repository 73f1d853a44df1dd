import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { unitsPage } from "../../scripts/units-page.ts";
import {
  checkInstrument,
  createUnit,
  formatParameter,
  isActive,
  stackEffect,
  UNITS,
  type UnitType,
} from "../../src/song/index.ts";
import { instrument, unit } from "./fixtures.ts";

describe("the table of units", () => {
  it("makes a running, valid unit of all 32 types", () => {
    const units = Object.keys(UNITS).map((type) => createUnit(type as UnitType));
    expect(units.filter(isActive)).toHaveLength(32);
    expect(checkInstrument(instrument(1, ...units)).filter(({ severity }) => severity === "error")).toEqual([]);
  });

  it("numbers the ports as files do", () => {
    expect(UNITS.oscillator.ports).toEqual(["transpose", "detune", "phase", "color", "shape", "gain", "frequency"]);
    expect(UNITS.delay.ports).toEqual(["pregain", "dry", "feedback", "damp", "delaytime"]);
    expect(UNITS.receive.ports).toEqual(["left", "right"]);
  });

  it.each([
    ["send", { stereo: 1, sendpop: 1 }, 2, 0],
    ["send", {}, 1, 1],
    ["pan", {}, 1, 2],
    ["compressor", { stereo: 1 }, 2, 4],
    ["speed", { stereo: 1 }, 1, 0],
  ])("knows the stack effect of %s %j", (type, parameters, inputs, outputs) => {
    expect(stackEffect(unit(type, parameters))).toEqual({ inputs, outputs });
  });

  it.each<[UnitType, string, number, string]>([
    ["envelope", "attack", 64, "92.9 ms"],
    ["envelope", "release", 96, "5.94 s"],
    ["gain", "gain", 64, "-6.02 dB"],
    ["gain", "gain", 0, "-∞ dB"],
    ["oscillator", "transpose", 52, "-12 semitones"],
    ["oscillator", "type", 1, "trisaw"],
    ["filter", "frequency", 128, "7350 Hz"],
    ["filter", "highpass", -1, "subtracted"],
    ["compressor", "ratio", 96, "4 to 1"],
  ])("shows %s %s %d as %s", (type, name, raw, expected) => {
    expect(formatParameter(UNITS[type].parameters.find((each) => each.name === name)!, raw)).toBe(expected);
  });

  it("is what docs/units.md shows; `npx tsx scripts/units-page.ts` renews the page", () => {
    expect(readFileSync(new URL("../../docs/units.md", import.meta.url), "utf8")).toBe(unitsPage());
  });
});
