import { assertPlayable, UNITS } from "timbrel";
import { expect, it } from "vitest";
import { randomSong } from "../support/random-patch.ts";

it.each([true, false])("makes valid songs that between them use every unit (tame: %s)", (tame) => {
  const used = new Set<string>();
  for (let seed = 0; seed < 300; seed++) {
    const song = randomSong(seed, { tame });
    assertPlayable(song);
    for (const { units } of song.patch) for (const { type, disabled } of units) if (!disabled) used.add(type);
  }
  expect([...used].sort()).toEqual(Object.keys(UNITS).sort());
  expect(randomSong(7, { tame })).toEqual(randomSong(7, { tame }));
});
