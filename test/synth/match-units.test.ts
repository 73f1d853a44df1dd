import { expect, it } from "vitest";
import { matchUnits } from "../../src/synth/match-units.ts";
import { randomSong } from "../support/random-patch.ts";
import { instrument, oscillator, out, unit } from "../support/songs.ts";

const unitsMatched = (before, after) => matchUnits([instrument(before)], [instrument(after)])[0].units;

it("keeps twins in place when one is edited", () => {
  expect(unitsMatched([oscillator(), oscillator()], [oscillator({ gain: 1 }), oscillator()])).toEqual([0, 1]);
});

it("follows ids, then settings, through insertions and moves", () => {
  const before = [oscillator({}, { id: 5 }), oscillator({ gain: 2 }), out()];
  const after = [
    oscillator({ gain: 3 }),
    oscillator({ gain: 2 }),
    unit("clip"),
    oscillator({ gain: 4 }, { id: 5 }),
    out(),
  ];
  expect(unitsMatched(before, after)).toEqual([-1, 1, -1, 0, 2]);
});

it("gives nothing to a unit of another type, or from a disabled one", () => {
  const before = [unit("noise", {}, { id: 1 }), unit("hold", {}, { disabled: true })];
  expect(unitsMatched(before, [oscillator({}, { id: 1 }), unit("hold")])).toEqual([-1, -1]);
});

it("finds every instrument of a patch that was reversed", () => {
  for (let seed = 0; seed < 50; seed++) {
    const { patch } = randomSong(seed);
    const matches = matchUnits(patch, patch.toReversed());
    expect(matches.map((match) => match.instrument)).toEqual([...patch.keys()].reverse());
  }
});
