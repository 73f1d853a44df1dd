import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkSongFile, readInstrument, readSongFile } from "../../src/song/index.ts";
import { failure } from "./fixtures.ts";

function stack(version: number, slots: number[][]) {
  const bytes = Buffer.alloc(1024);
  for (const [index, slot] of slots.entries()) bytes.set(slot, index * (version < 14 ? 32 : 16));
  return bytes;
}
const name = (text: string) => Buffer.from(text.padEnd(64, "\0"), "latin1");
const instrumentFile = (version: number, ...slots: number[][]) =>
  Buffer.concat([Buffer.from(`4k${version}`), name("Café"), stack(version, slots)]);
const unitsOf = (version: number, ...slots: number[][]) => readInstrument(instrumentFile(version, ...slots)).units;

function patchFile() {
  const stacks = Array.from({ length: 17 }, () => stack(14, []));
  stacks[2] = stack(14, [
    [11, 70],
    [7, 100, 0x40, 16, 1, 1, 9],
  ]);
  stacks[16] = stack(14, [
    [10, 1],
    [9, 90, 0],
  ]);
  const names = Array.from({ length: 16 }, (_, index) => name(`Slot ${index}`));
  return Buffer.concat([Buffer.from("4k14\x01\0\0\0"), ...names, ...stacks]);
}

describe("4klang", () => {
  it("reads the oscillator of each version", () => {
    const common = { transpose: 60, detune: 61, phase: 2, shape: 64, gain: 99 };
    expect(unitsOf(11, [2, 60, 61, 2, 30, 64, 99, 0x01])[0].parameters).toMatchObject({
      ...common,
      type: 0,
      color: 128,
    });
    expect(unitsOf(14, [2, 60, 61, 2, 7, 30, 64, 99, 0x51])[0].parameters).toEqual({
      ...common,
      type: 0,
      color: 30,
      lfo: 1,
      stereo: 1,
    });
    expect(unitsOf(13, [2, 60, 61, 2, 7, 30, 64, 99, 0x08])[0].type).toBe("noise");
  });

  it("keeps a gate a gate", () => {
    expect(unitsOf(14, [2, 60, 61, 2, 0xa5, 30, 64, 99, 0x20])[0].parameters).toMatchObject({ type: 3, color: 0xa5 });
    expect(unitsOf(11, [2, 60, 61, 2, 30, 64, 99, 0x20])[0].parameters).toMatchObject({ type: 3, color: 0x55 });
  });

  it("aims sends at both halves of a distortion", () => {
    const [distort, hold, toDrive, toHold] = unitsOf(
      14,
      [0],
      [4, 80, 90],
      [7, 1, 0, 255, 1, 2, 4],
      [7, 1, 0, 255, 1, 3, 4],
    );
    expect([toDrive.parameters.target, toHold.parameters.target]).toEqual([distort.id, hold.id]);
    expect([distort.parameters.drive, hold.parameters.holdfreq]).toEqual([80, 90]);
  });

  it("reads each kind of delay", () => {
    const delay = (...rest: number[]) => [5, 1, 2, 3, 4, 0, 0, 0, 0, ...rest];
    const units = unitsOf(14, delay(10, 0), delay(28, 1), delay(0, 2), delay(0, 0, 0, 1));
    expect(units.map(({ parameters, varargs }) => [parameters.notetracking, varargs![0]])).toEqual([
      [0, 160],
      [2, 24],
      [1, 10787],
      [0, 1140],
    ]);
  });

  it("reads a patch, with sends into the global stack", () => {
    const file = readSongFile(patchFile());
    expect(file).toMatchObject({
      kind: "patch",
      patch: [
        { name: "Slot 2", units: [{ type: "loadval" }, { parameters: { target: 4, port: 0, sendpop: 1 } }] },
        { name: "Global", units: [{ type: "in" }, { type: "outaux", id: 4 }] },
      ],
    });
    expect(checkSongFile(file)).toEqual([]);
    expect(readInstrument(instrumentFile(12)).name).toBe("Café");
  });

  it("refuses other versions, and cut-off files even at the length of an instrument", () => {
    expect(failure(() => readSongFile(instrumentFile(15))).message).toMatch(/4k15/);
    expect(failure(() => readSongFile(instrumentFile(14).subarray(0, 900))).message).toMatch(
      /cut off: a 4klang instrument/,
    );
    expect(failure(() => readSongFile(patchFile().subarray(0, 1092))).message).toMatch(/cut off: a 4klang patch/);
  });

  it("makes whole numbers of any bytes", () => {
    const slot = fc
      .tuple(fc.nat(12), fc.array(fc.nat(255), { minLength: 15, maxLength: 15 }))
      .map(([type, values]) => [type, ...values]);
    fc.assert(
      fc.property(fc.integer({ min: 11, max: 14 }), fc.array(slot), (version, slots) => {
        const values = unitsOf(version, ...slots).flatMap(({ parameters, varargs = [] }) => [
          ...Object.values(parameters),
          ...varargs,
        ]);
        expect(values.every(Number.isInteger)).toBe(true);
      }),
      { seed: 6, numRuns: 300 },
    );
  });
});
