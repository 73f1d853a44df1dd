import { Sequencer } from "timbrel";
import { expect, it } from "vitest";
import { instrument } from "../support/songs.ts";

const ROW = 4410;

/** A synthesizer of a user's own, which notes down what it is told. */
class Recorder {
  log: string[] = [];
  runs: number[] = [];
  frame = 0;
  ticksUsed = 0;
  ticksPerFrame = 1;
  note = (text: string) => this.log.push(`${this.frame / ROW}: ${text}`);
  noteOn = (voice: number, note: number) => this.note(`on ${voice} ${note}`);
  noteOff = (voice: number) => this.note(`off ${voice}`);
  reset = () => this.note("reset");
  setTempo = (bpm: number) => this.note(`tempo ${bpm}`);
  setPatch = () => this.note("patch");

  render(_output: Float32Array, _start: number, frames: number, ticks: number) {
    const count = Math.min(frames, Math.ceil(ticks / this.ticksPerFrame));
    this.runs.push(count);
    this.frame += count;
    this.ticksUsed = count * this.ticksPerFrame;
    return count;
  }
}

function setUp(tracks, length = 1) {
  const song = {
    bpm: 150,
    rowsPerBeat: 4,
    patch: [instrument([], 2), instrument([], 2)],
    score: { length, rowsPerPattern: 4, tracks },
  };
  const synthesizer = new Recorder();
  const sequencer = new Sequencer(synthesizer, song);
  const play = (rows: number) => sequencer.render(new Float32Array(2 * rows * ROW)) / ROW;
  return { song, synthesizer, sequencer, play, log: synthesizer.log };
}

const track = (notes: number[], numVoices = 1, order = [0]) => ({ numVoices, order, patterns: [notes] });

it("releases, steps to the track's next voice and starts it, across instruments", () => {
  const { play, log } = setUp([track([1]), track([9], 0), track([60, 61, 62, 0], 3)]);
  expect(play(9)).toBe(4);
  expect(log).toEqual(["0: off 1", "0: on 2 60", "1: off 2", "1: on 3 61", "2: off 3", "2: on 1 62", "3: off 1"]);
});

it("holds through missing rows, patterns and order entries, and renders whole rows", () => {
  const { play, log, synthesizer, sequencer } = setUp([track([60], 1, [0, -1, 7])], 4);
  expect(play(20)).toBe(16);
  expect(log).toEqual(["0: off 0", "0: on 0 60"]);
  expect(synthesizer.runs).toEqual(Array(16).fill(ROW));
  expect([sequencer.ended, sequencer.position, play(1)]).toEqual([true, 16, 0]);
});

it("tells its position, and where in the output each row begins", () => {
  const { play, sequencer } = setUp([track([60])]);
  const rows: number[][] = [];
  play(0.5);
  sequencer.onRow = (row, frame) => rows.push([row, frame]);
  play(2);
  expect(sequencer.position).toBe(2.5);
  expect(rows).toEqual([
    [1, ROW / 2],
    [2, 1.5 * ROW],
  ]);
});

it("drops the ticks that a row has left over", () => {
  const { play, synthesizer } = setUp([]);
  synthesizer.ticksPerFrame = 4000;
  play(1);
  expect(synthesizer.runs).toEqual([2, 2, 2, 2]);
});

it("refuses a song that has stalled", () => {
  const { play, synthesizer } = setUp([]);
  synthesizer.ticksPerFrame = 0;
  expect(() => {
    for (let tries = 0; tries < 40; tries++) play(100);
  }).toThrow("a speed unit stalls the song: row 0 lasts over 5 minutes");
});

it("seeks to the voices and the held notes that playing would have reached", () => {
  const { play, log, sequencer } = setUp([track([60, 61, 1, 62], 3), track([70, 0, 1, 1])]);
  sequencer.seek(2);
  expect(play(9)).toBe(2);
  expect(log).toEqual(["0: reset", "0: on 2 61", "1: off 2", "1: on 0 62"]);
});

it("loops, and releases a note whose end lies beyond the loop", () => {
  const { play, log, sequencer } = setUp([track([1, 1, 60, 0])]);
  sequencer.loop = { from: 1, to: 3 };
  expect(play(5)).toBe(5);
  expect(log).toEqual(["2: off 0", "2: on 0 60", "3: off 0", "4: off 0", "4: on 0 60"]);
  expect(() => (sequencer.loop = { from: 2, to: 2 })).toThrow(RangeError);
});

it("loops at the end of the song if the range runs past it", () => {
  const { play, sequencer } = setUp([]);
  sequencer.loop = { from: 0, to: Infinity };
  expect([play(9), sequencer.position]).toEqual([9, 1]);
});

it("swaps the score, releasing only the notes of tracks that lost their voices", () => {
  const { play, log, sequencer, song } = setUp([track([60], 2), track([70])]);
  play(1);
  log.length = 0;
  sequencer.setScore({ ...song.score, tracks: [track([1, 1, 0], 2)] });
  play(2);
  expect(log).toEqual(["1: off 2", "2: off 1"]);
});

it("swaps the song, releasing notes before their voices are renumbered", () => {
  const { play, log, sequencer, song } = setUp([track([60], 4)]);
  play(1);
  log.length = 0;
  sequencer.setSong({ ...song, patch: structuredClone(song.patch) });
  sequencer.setSong({ ...song, bpm: 300, patch: [instrument([], 1)], score: { ...song.score, tracks: [track([])] } });
  expect(log).toEqual(["1: patch", "1: off 1", "1: patch", "1: tempo 300"]);
  expect(play(9)).toBe(1.5);
});
