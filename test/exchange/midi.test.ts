import fc from "fast-check";
import { parseMidi, writeMidi } from "midi-file";
import { createUnit, exportMidi, importMidi, readSong, writeSong } from "timbrel/song";
import { renderSong } from "timbrel/synth";
import { describe, expect, it } from "vitest";
import { drain } from "../audio-files/support.ts";
import { damaged } from "../support/damage.ts";
import { amplitudeAt } from "../support/signals.ts";
import { expectSongOrClearError, heardNotes } from "./support.ts";

const BEAT = 480;

const note = (noteNumber, beat, beats, channel = 0, velocity = 100) => [
  { beat, type: "noteOn", channel, noteNumber, velocity },
  { beat: beat + beats, type: "noteOff", channel, noteNumber, velocity: 0 },
];
const tempo = (beat, bpm) => ({ beat, type: "setTempo", microsecondsPerBeat: Math.round(60e6 / bpm) });
const control = (beat, controllerType, value) => ({ beat, type: "controller", channel: 0, controllerType, value });
const program = (beat, programNumber, channel = 0) => ({ beat, type: "programChange", channel, programNumber });

/** Written by an independent library, with running status. */
function midi(tracks, header = {}) {
  const toDeltas = (events) => {
    const sorted = events
      .flat()
      .map((event) => ({ ...event, tick: Math.round(event.beat * BEAT) }))
      .sort((a, b) => a.tick - b.tick);
    const timed = sorted.map((event, i) => ({ ...event, deltaTime: event.tick - (sorted[i - 1]?.tick ?? 0) }));
    return [...timed, { deltaTime: 0, type: "endOfTrack" }];
  };
  const file = { header: { format: 1, ticksPerBeat: BEAT, ...header }, tracks: tracks.map(toDeltas) };
  return Buffer.from(writeMidi(file, { running: true, useByte9ForNoteOff: true }));
}

const BAND = midi([
  [tempo(0, 100), { beat: 0, type: "timeSignature", numerator: 3, denominator: 4 }],
  [{ beat: 0, type: "trackName", text: "Fl\xfbte" }, program(0, 73), note(69, 0, 1), note(71, 1, 2)],
  [program(0, 48, 1), note(48, 0, 3, 1), note(52, 0, 3, 1), note(55, 0, 3, 1)],
  [note(36, 0, 0.1, 9), note(42, 0, 0.1, 9), note(38, 1, 0.1, 9), note(42, 1.5, 0.1, 9)],
]);

describe("importing MIDI", () => {
  it("gives each program and drum a preset, and a chord a track for each note", () => {
    const { song, losses } = importMidi(BAND);
    expect(losses).toEqual([]);
    expect(song).toMatchObject({ bpm: 100, rowsPerBeat: 4, score: { rowsPerPattern: 12 } });
    expect(song.patch.map(({ name }) => name)).toEqual([
      "Flûte",
      "Strings",
      "Kick",
      "Closed hat",
      "Snare",
      "Master room",
    ]);
    const strings = heardNotes(song).filter(({ instrument }) => instrument === "Strings");
    expect(strings).toMatchObject([48, 52, 55].map((key) => ({ key, start: 0, end: expect.closeTo(1.8) })));
    expect(readSong(writeSong(song))).toEqual(song);
  });

  it("sounds at the note's pitch, from the channel's side", () => {
    const { song } = importMidi(midi([[program(0, 78), control(0, 10, 16), note(69, 0, 1)]]));
    const samples = drain(renderSong(song, { from: 0.1, to: 0.4 }));
    const levelAt = (hertz, channel) =>
      amplitudeAt(
        samples.filter((_, i) => i % 2 === channel),
        hertz,
      );
    for (const other of [220, 415, 466, 880]) expect(levelAt(440, 0)).toBeGreaterThan(5 * levelAt(other, 0));
    expect(levelAt(440, 0)).toBeGreaterThan(2 * levelAt(440, 1));
  });

  it("has a preset for every program and every drum", () => {
    const programs = Array.from({ length: 128 }, (_, number) => [program(number, number), ...note(60, number, 0.5)]);
    const drums = Array.from({ length: 64 }, (_, index) => note(24 + index, index, 0.1, 9));
    const { song, losses } = importMidi(midi([programs, drums]));
    expect(heardNotes(song)).toHaveLength(128 + 64);
    expect(losses).toEqual([expect.stringMatching(/needs \d+ voices, and Sointu itself plays up to 32/)]);
  });

  it("keeps every note of a free performance within 12 ms", () => {
    const played = fc.array(fc.tuple(fc.nat(8 * BEAT), fc.integer({ min: 60, max: 3 * BEAT })), {
      minLength: 1,
      maxLength: 30,
    });
    const property = fc.property(played, fc.integer({ min: 40, max: 240 }), (notes, bpm) => {
      const events = notes.map(([start, length], index) => note(40 + index, start / BEAT, length / BEAT));
      const heard = heardNotes(importMidi(midi([[tempo(0, bpm), ...events]])).song).sort((a, b) => a.key - b.key);
      expect(heard).toHaveLength(notes.length);
      for (const [index, [start, length]] of notes.entries()) {
        expect(Math.abs(heard[index].start - (60 * start) / BEAT / bpm)).toBeLessThan(0.0121);
        // An end may move by 35 ms, and further where a note is shorter than a row.
        expect(Math.abs(heard[index].end - (60 * (start + length)) / BEAT / bpm)).toBeLessThan(0.07);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it("finds triplets, and follows tempo changes, film time and format 2", () => {
    expect(importMidi(midi([[note(60, 1 / 3, 1 / 3), note(62, 0.75, 0.25)]])).song.rowsPerBeat).toBe(12);
    const starts = (bytes) => heardNotes(importMidi(bytes).song).map(({ start }) => start);
    const slowing = midi([[tempo(0, 120), tempo(4, 70), note(60, 0, 1), note(62, 5, 1)]]);
    expect(starts(slowing)[1]).toBeCloseTo(2 + 60 / 70, 1);
    expect(importMidi(slowing).losses[0]).toContain("the tempo changes");
    expect(starts(midi([[note(60, 2.5, 1)]], { framesPerSecond: 30, ticksPerFrame: 40 }))).toEqual([1]);
    expect(starts(midi([[note(60, 0, 2)], [note(62, 0, 1)]], { format: 2 }))).toEqual([0, 1]);
  });

  it("holds notes under the pedal, and ends a key that is struck again", () => {
    const events = [
      control(0, 64, 127),
      note(60, 0, 0.5),
      note(64, 1, 0.5),
      control(2, 64, 0),
      note(67, 4, 2),
      note(67, 5, 2),
    ];
    const spans = heardNotes(importMidi(midi([events])).song).map(({ start, end }) => [start, end]);
    expect(spans).toEqual([
      [0, 1],
      [0.5, 1],
      [2, 2.5],
      [2.5, 3.5],
    ]);
  });

  it("lets one note-off end a key that was struck twice", () => {
    const events = [note(60, 0, 1)[0], note(60, 1, 1), note(62, 8, 1)];
    expect(heardNotes(importMidi(midi([events])).song).map(({ end }) => end)).toEqual([0.5, 1, 4.5]);
  });

  it("says what it could not carry over", () => {
    const bend = { beat: 0.5, type: "pitchBend", channel: 0, value: 2000 };
    const cluster = Array.from({ length: 34 }, (_, key) => note(30 + key, 0, 1, 1));
    const { losses } = importMidi(
      midi([[tempo(0, 92.6), note(60, 0, 1, 0, 30), note(60, 2, 1), bend, note(5, 0, 1, 9)], cluster]),
    );
    expect(losses).toEqual([
      "velocity or volume varies in 1 instrument: each plays at its mean",
      "1 drum note left out: General MIDI has no drum on their keys",
      "pitch bend is left out (1 event)",
      "the tempo of 92.60 bpm is rounded to 93",
      "2 notes left out: an instrument plays up to 32 at once",
      "the song needs 34 voices, and Sointu itself plays up to 32",
    ]);
  });

  it("reads past wrappers and foreign chunks, and up to a cut", () => {
    const { song } = importMidi(BAND);
    const foreign = Buffer.from("XFIH\0\0\0\x02hi");
    expect(importMidi(Buffer.concat([BAND.subarray(0, 14), foreign, BAND.subarray(14)])).song).toEqual(song);
    expect(importMidi(Buffer.concat([Buffer.from("RIFF\0\0\0\0RMIDdata\0\0\0\0"), BAND])).song).toEqual(song);
    const cut = importMidi(BAND.subarray(0, -9));
    expect(cut.losses[0]).toContain("the file is cut off");
    expect(heardNotes(cut.song)).toHaveLength(heardNotes(song).length - 1);
  });

  it.each([
    [Buffer.from("hello"), "a.mid: not a MIDI file"],
    [midi([[tempo(0, 100)]]), "a.mid: the MIDI file has no notes"],
    [midi([[note(60, 500_000, 1)]]), "a.mid: the music lasts 69.4 hours, and the limit is 6"],
    [Buffer.from(BAND).fill(0x10, 23, 24), "a.mid: the MIDI file is damaged in track 1, at byte 23: data comes before"],
  ])("refuses bad file %#", (bytes, message) => {
    expect(() => importMidi(bytes, { name: "a.mid" })).toThrow(message);
  });

  it("gives a playable song or a clear error for a cut or mutated file", () => {
    fc.assert(
      fc.property(damaged(BAND), (bytes) => expectSongOrClearError(() => importMidi(bytes))),
      { seed: 4, numRuns: 400 },
    );
  });
});

describe("exporting MIDI", () => {
  const notesOf = (track) => {
    let tick = 0;
    return track.flatMap(({ deltaTime, type, channel, noteNumber }) => {
      tick += deltaTime;
      return type.startsWith("note") ? [`${tick / BEAT} ${type} ${channel}:${noteNumber}`] : [];
    });
  };

  it("gives back the notes, programs and drums that were imported", () => {
    const { song } = importMidi(BAND);
    const { bytes, losses } = exportMidi(song);
    expect(losses).toEqual([]);
    const { header, tracks } = parseMidi(bytes);
    expect(header).toEqual({ format: 1, numTracks: 6, ticksPerBeat: BEAT });
    expect(tracks[0][0]).toMatchObject({ microsecondsPerBeat: 600_000 });
    expect(notesOf(tracks[1])).toEqual(["0 noteOn 0:69", "1 noteOff 0:69", "1 noteOn 0:71", "3 noteOff 0:71"]);
    expect(tracks[2][1]).toMatchObject({ programNumber: 48 });
    expect(notesOf(tracks[5])[0]).toBe("1 noteOn 9:38");
    expect(heardNotes(importMidi(bytes).song)).toEqual(heardNotes(song));
  });

  it("follows a track across instruments, and says what MIDI cannot hold", () => {
    const instrument = (name, ...units) => ({ name, numVoices: 1, units });
    const { bytes, losses } = exportMidi({
      bpm: 120,
      rowsPerBeat: 1,
      score: {
        rowsPerPattern: 4,
        length: 1,
        tracks: [{ numVoices: 2, order: [0, 0], patterns: [[72, 74, 5, 76, 99]] }],
      },
      patch: [instrument("A"), instrument("B", createUnit("loadval"), createUnit("speed"))],
    });
    expect(parseMidi(bytes).tracks.slice(1).map(notesOf)).toEqual([
      ["1 noteOn 0:62", "2 noteOff 0:62", "3 noteOn 0:64", "4 noteOff 0:64"],
      ["0 noteOn 1:60", "1 noteOff 1:60"],
    ]);
    expect(losses).toEqual([expect.stringContaining("1 note left out"), expect.stringContaining("speed units")]);
  });
});
