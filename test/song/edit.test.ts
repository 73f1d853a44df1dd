import { describe, expect, it } from "vitest";
import {
  checkSong,
  createSong,
  insertInstrument,
  readSong,
  removeInstrument,
  sendTargets,
  withFreshIds,
} from "../../src/song/index.ts";
import { instrument, SONG, unit } from "./fixtures.ts";

describe("inserting an instrument", () => {
  it("makes each copy modulate itself, and leaves the original song alone", () => {
    const song = readSong(SONG);
    const grown = insertInstrument(insertInstrument(song, song.patch[0]), song.patch[0]);
    expect(grown.patch.map(({ numVoices }) => numVoices)).toEqual([2, 2, 2, 1]);
    for (const index of [0, 1, 2]) {
      expect(sendTargets(grown.patch, index, 1, 2 * index)).toEqual([
        { voice: 2 * index, instrument: index, unit: 2, port: 3 },
      ]);
    }
    expect(checkSong(grown)).toEqual([]);
    expect(song).toStrictEqual(readSong(SONG));
  });

  it("keeps the tracks on their instruments, and is undone by removing it", () => {
    const song = readSong(SONG);
    const grown = insertInstrument(song, instrument(3), { at: 0 });
    expect(grown.score.tracks).toEqual([{ numVoices: 3, order: [], patterns: [] }, song.score.tracks[0]]);
    expect(removeInstrument(grown, 0)).toStrictEqual(song);
    expect(insertInstrument(song, instrument(3), { at: 2 }).score.tracks.map(({ numVoices }) => numVoices)).toEqual([
      2, 1, 3,
    ]);
  });

  it("takes no id that a send is still looking for", () => {
    const patch = [instrument(1, unit("send", { target: 1 }, { id: 2 }))];
    expect(withFreshIds(instrument(1, unit("noise", {}, { id: 1 })), patch).units[0].id).toBe(3);
  });

  it("keeps a send to another instrument only in a duplicate", () => {
    const ducker = instrument(1, unit("send", { target: 7 }));
    const bass = instrument(1, unit("gain", {}, { id: 7 }));
    expect(withFreshIds(ducker, [ducker, bass]).units[0].parameters.target).toBe(7);
    expect(withFreshIds(ducker, [bass]).units[0].parameters.target).toBe(0);
  });

  it("refuses to split a track that spans instruments, which removing shortens", () => {
    const song = createSong([instrument(1), instrument(2)]);
    song.score.tracks = [{ numVoices: 3, order: [], patterns: [] }];
    expect(() => insertInstrument(song, instrument(1), { at: 1 })).toThrow("track 1 spans instruments 1 and 2");
    expect(() => insertInstrument(song, instrument(1), { at: 3 })).toThrow("from 0 to 2");
    expect(removeInstrument(song, 1).score.tracks[0].numVoices).toBe(1);
  });
});
