import { checkSong, createSong, type Song } from "timbrel/song";
import { describe, expect, it } from "vitest";
import { noteOf, noteText, semitoneOfKey } from "../../studio/model/notes.ts";
import { setLength } from "../../studio/model/score-edits.ts";
import { NOTES } from "../../studio/model/sheets.ts";
import { setInstrumentVoices } from "../../studio/model/track-edits.ts";
import { instrumentsOfTrack, songRows } from "../../studio/model/voices.ts";
import { demo, rig, sine } from "./rig.ts";

const blank = () => setLength(createSong([sine("A"), sine("B")]), 2);
const notes = (song: Song, track = 0, rows = 4, from = 0) =>
  Array.from({ length: rows }, (_, row) => NOTES.get(song, track, from + row));
const players = (song: Song) =>
  song.score.tracks.map((_, track) =>
    instrumentsOfTrack(song, track)
      .map((index) => song.patch[index].name)
      .join("+"),
  );

function typed(...values: number[]) {
  const studio = rig(blank());
  for (const value of values) studio.entry.note(value);
  studio.editor.moveTo({ row: 0 });
  return studio;
}

describe("typing", () => {
  it("names notes as musicians do", () => {
    expect([81, 72, 73, 0, 1, 5].map((note) => noteText(note))).toEqual(["A-4", "C-4", "C#4", "off", "···", "$05"]);
    expect(["KeyZ", "KeyS", "KeyQ", "KeyY"].map((code) => noteOf(4, semitoneOfKey(code)!))).toEqual([72, 73, 84, 93]);
  });

  it("makes a pattern in an empty slot, and steps", () => {
    const { editor, entry } = rig(blank());
    entry.step.set(2);
    editor.moveTo({ row: 14 });
    entry.note(72);
    entry.note(74);
    expect(editor.song.score.tracks[0].order).toEqual([0, 1]);
    expect(notes(editor.song, 0, 4, 14)).toEqual([72, 1, 74, 1]);
    expect(checkSong(editor.song)).toEqual([]);
  });

  it("takes two hexadecimal digits as one edit", () => {
    const { editor, entry, run } = rig(blank());
    for (const digit of [4, 10, 15, 15, 8]) entry.hexDigit(digit);
    expect(notes(editor.song)).toEqual([0x4a, 0xff, 0x80, 1]);
    run("edit.undo", "edit.undo");
    expect(notes(editor.song)).toEqual([0x4a, 1, 1, 1]);
  });
});

describe("blocks", () => {
  it("are copied and pasted, and the song grows to take them", () => {
    const { editor, run } = typed(60, 62, 0);
    run("select.down", "select.down", "score.copy", "cursor.song-end", "cursor.right", "score.paste");
    expect(editor.song.score.length).toBe(3);
    expect(notes(editor.song, 1, 4, 31)).toEqual([60, 62, 0, 1]);
  });

  it("transpose a pattern once though it comes twice, and leave releases alone", () => {
    const { editor, entry, run } = typed(60, 0);
    editor.moveTo({ sheet: "order", row: 16 });
    entry.pattern(0);
    editor.moveTo({ sheet: "notes" });
    run("cursor.song-start", "select.song-end", "score.raise", "score.raise-octave");
    expect(editor.song.score.tracks[0].patterns).toEqual([[73, 0, ...Array(14).fill(1)]]);
  });

  it("refuse to transpose out of range", () => {
    const { editor, messages, run } = typed(60, 250);
    run("select.down", "score.raise-octave");
    expect(notes(editor.song)).toEqual([60, 250, 1, 1]);
    expect(messages.shown.get()[0].text).toMatch(/out of range/);
  });

  it("get a pattern of their own", () => {
    const { editor, entry, run } = typed(60);
    editor.moveTo({ sheet: "order" });
    run("score.repeat", "score.unique");
    entry.note(65);
    expect(editor.song.score.tracks[0].order).toEqual([0, 1, -1]);
    expect([0, 16].map((row) => NOTES.get(editor.song, 0, row))).toEqual([60, 65]);
  });

  it.each([
    ["score.insert-rows", [60, 1, 62, 64]],
    ["score.remove-rows", [60, 64, 1, 1]],
    ["score.move-up", [62, 60, 64, 1]],
    ["score.move-down", [60, 64, 62, 1]],
    ["score.cut", [60, 1, 64, 1]],
    ["score.repeat", [60, 62, 62, 1]],
  ])("%s acts on the second row", (id, expected) => {
    const { editor, run } = typed(60, 62, 64);
    run("cursor.down", id);
    expect(notes(editor.song)).toEqual(expected);
  });

  it("are filled with a ramp", () => {
    const { editor, run } = typed(10, 1, 1, 40);
    run("select.down", "select.down", "select.down", "score.interpolate");
    expect(notes(editor.song)).toEqual([10, 20, 30, 40]);
  });

  it("of the order list are moved, inserted and removed in all tracks", () => {
    const { editor, run } = typed(60);
    const orders = () => editor.song.score.tracks.map(({ order }) => order.join(" "));
    editor.moveTo({ sheet: "order" });
    run("score.move-down", "score.insert-rows");
    expect(orders()).toEqual(["-1 -1 0", "-1 -1 -1"]);
    run("score.remove-rows");
    expect(orders()).toEqual(["-1 0", "-1 -1"]);
  });

  it("are tidied without changing a note", () => {
    const { editor, run } = rig(demo());
    const all = () => editor.song.score.tracks.map((_, track) => notes(editor.song, track, songRows(editor.song)));
    const count = () => editor.song.score.tracks[0].patterns.length;
    const [before, patterns] = [all(), count()];
    run("cursor.song-start", "select.song-end", "score.unique");
    expect(count()).toBeGreaterThan(patterns);
    run("score.tidy");
    expect([all(), count()]).toEqual([before, patterns]);
  });
});

describe("tracks keep their instruments", () => {
  it("when tracks and voices come and go", () => {
    const { editor, run } = rig(blank());
    run("track.add", "track.more-voices");
    expect([players(editor.song), editor.song.patch[0].numVoices]).toEqual([["A", "A", "B"], 3]);
    expect(setInstrumentVoices(editor.song, 0, 2).score.tracks.map((track) => track.numVoices)).toEqual([1, 1, 1]);
    expect(() => setInstrumentVoices(editor.song, 0, 1)).toThrow(/remove a track/);
    run("track.remove");
    expect(players(editor.song)).toEqual(["A", "B"]);
    run("track.remove");
    expect(editor.song.patch.map(({ name }) => name)).toEqual(["A"]);
  });

  it("when they move", () => {
    const { editor, run } = typed(60);
    run("track.add", "track.left");
    expect([0, 1].map((track) => NOTES.get(editor.song, track, 0))).toEqual([1, 60]);
    run("cursor.right", "track.right");
    expect(players(editor.song)).toEqual(["B", "A", "A"]);
    expect([editor.place.track, editor.instrument?.name, NOTES.get(editor.song, 2, 0)]).toEqual([2, "A", 60]);
  });

  it("when an instrument without a track moves before them", () => {
    const { editor, rack } = rig(demo());
    const before = players(editor.song);
    rack.moveInstrument(8, 0);
    expect(players(editor.song)).toEqual(["Echo", ...before]);
  });

  it("when one spans two", () => {
    const song = createSong([sine("A"), sine("B"), sine("C")]);
    const tracks = [{ ...song.score.tracks[0], numVoices: 2 }, song.score.tracks[2]];
    const { editor, run } = rig({ ...song, score: { ...song.score, tracks } });
    run("track.right");
    expect(players(editor.song)).toEqual(["C", "A+B"]);
  });
});
