import { describe, expect, it } from "vitest";
import { delayLength, firstVoices, isActive, sendTargets } from "../../src/song/wiring.ts";
import { instrument, unit } from "./fixtures.ts";

const target = (id = 5, more = {}) => unit("envelope", {}, { id, ...more });
const send = (parameters = {}) => unit("send", { target: 5, port: 1, ...parameters });
const other = unit("noise");
const reached = (...args: Parameters<typeof sendTargets>) =>
  sendTargets(...args).map((each) => [each.voice, each.instrument, each.unit]);

describe("sends", () => {
  it("stay in their own voice inside an instrument", () => {
    expect(sendTargets([instrument(1), instrument(3, send(), target())], 1, 0, 2)).toEqual([
      { voice: 2, instrument: 1, unit: 1, port: 1 },
    ]);
  });

  it("feed every voice of another instrument, or the one named", () => {
    expect(reached([instrument(1, send()), instrument(2, target())], 0, 0, 0)).toEqual([
      [1, 1, 0],
      [2, 1, 0],
    ]);
    expect(reached([instrument(3, send({ voice: 2 }), target())], 0, 0, 0)).toEqual([[1, 0, 1]]);
  });

  it("reach the nearest unit before them with a repeated id, else the first after", () => {
    expect(reached([instrument(1, target(), target(), send(), target())], 0, 2, 0)).toEqual([[0, 0, 1]]);
    expect(reached([instrument(1, target(5, { disabled: true }), send(), target(), target())], 0, 1, 0)).toEqual([
      [0, 0, 2],
    ]);
  });

  it("feed as many voices as the first instrument with the id has", () => {
    expect(reached([instrument(2, target()), instrument(3, target(), send())], 1, 1, 4)).toEqual([
      [2, 1, 0],
      [3, 1, 0],
    ]);
  });

  it("reach nothing without a target, port or voice", () => {
    for (const lost of [{ target: 0 }, { target: 6 }, { port: 5 }, { voice: 2 }]) {
      expect(reached([instrument(1, send(lost), target())], 0, 0, 0)).toEqual([]);
    }
  });

  it("land in the same slot of the next instrument when the voice is past the last", () => {
    const patch = [instrument(1, send({ voice: 2 }), target()), instrument(1, unit(""), other, other, other)];
    expect(reached(patch, 0, 0, 0)).toEqual([[1, 1, 2]]);
  });

  it("land on the unit after a skipped delay", () => {
    expect(reached([instrument(1, send(), unit("delay", {}, { id: 5 }), other)], 0, 0, 0)).toEqual([[0, 0, 2]]);
  });
});

it("skips units that are disabled, untyped or a delay with no line", () => {
  const idle = [target(1, { disabled: true }), unit(""), unit("delay"), unit("delay", { stereo: 1 }, { varargs: [9] })];
  expect([...idle, unit("delay", {}, { varargs: [9] })].map(isActive)).toEqual([false, false, false, false, true]);
});

it("numbers voices and measures delays", () => {
  expect(firstVoices([instrument(2), instrument(3), instrument(1)])).toEqual([0, 2, 5]);
  expect([delayLength(48, 2, 120), delayLength(480, 2, 120), delayLength(48, 0, 120)]).toEqual([22050, 65535, 48]);
});
