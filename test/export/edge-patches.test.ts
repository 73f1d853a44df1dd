import { ReferenceSynthesizer, renderSong } from "timbrel/synth";
import { describe, expect, it } from "vitest";
import { constant, instrument, maxDifference, oscillator, out, readSamples, songOf, unit } from "../support/songs.ts";
import { PLAYERS, play } from "./players.ts";

const times = (count: number, make) => Array.from({ length: count }, (_, index) => make(index));

const PATCHES = {
  "reads and writes beneath the stack": [
    instrument([constant(0.5), unit("xch"), unit("loadnote"), unit("addp"), unit("add"), out()]),
  ],
  "leaves a signal of each voice for the next instrument": [
    instrument([oscillator({ gain: 30 })], 3),
    instrument([out()], 3),
  ],
  "has 150 signals on the stack": [
    instrument([...times(150, (index) => constant((index % 3) / 64)), ...times(149, () => unit("addp")), out()]),
  ],
  "is 0 where bending divides by 0": [
    instrument([constant(1), unit("distort", { drive: 0 }), constant(0), unit("distort", { drive: 128 }), out(1)]),
  ],
  "sends to its own amount, and to a stereo unit": [
    instrument([
      constant(0.25, 1),
      unit("send", { amount: 90, target: 1, stereo: 1 }, { id: 1 }),
      unit("send", { amount: 99, target: 1 }),
      unit("send", { amount: 99, target: 2 }),
      unit("out", { gain: 9, stereo: 1 }, { id: 2 }),
    ]),
  ],
};

describe.each(PLAYERS)("the %s player, %s", (arch, encoding) => {
  it.each(Object.entries(PATCHES))("%s, as the reference does", async (_, patch) => {
    const song = songOf(patch, [[69]], 600);
    const expected = readSamples(renderSong(song, { engine: ReferenceSynthesizer }));
    expect(maxDifference((await play(song, arch, { encoding })).samples, expected)).toBeLessThan(1e-4);
  });
});
