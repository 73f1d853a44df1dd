import fc from "fast-check";
import { checkSong, createUnit, listPresets, presetInstrument, readSong, writeSong } from "timbrel/song";
import { renderSong } from "timbrel/synth";
import { expect, it } from "vitest";
import { midiPlayer } from "../../studio/model/midi.ts";
import { setLength, setRowsPerPattern } from "../../studio/model/score-edits.ts";
import { NOTES } from "../../studio/model/sheets.ts";
import { setInstrumentVoices } from "../../studio/model/track-edits.ts";
import { unitChoices } from "../../studio/model/unit-choices.ts";
import { definitionOf } from "../../studio/model/unit-edits.ts";
import { demo, frequencyOf, rig, rmsOf, sine, toneSong } from "./rig.ts";

async function playing(song = toneSong()) {
  const studio = rig(song);
  await studio.performer.play(0);
  studio.hear(0.05);
  return studio;
}

it("plays what renderSong renders", async () => {
  const { transport, hear } = rig(demo());
  await transport.play(0);
  const heard = hear(1);
  const rendered = new Float32Array(2 * heard.length);
  renderSong(demo()).read(rendered);
  expect(rmsOf(heard)).toBeGreaterThan(0.005);
  // A render may fold its knobs into constants, which rounds differently.
  expect(rmsOf(heard.map((sample, at) => sample - rendered[2 * at]))).toBeLessThan(1e-5);
});

it("turns knobs, and changes notes and tempo, without compiling", async () => {
  const { editor, entry, rack, transport, hear, counts } = await playing();
  rack.set(1, "transpose", 76);
  expect(frequencyOf(hear(0.2))).toBeCloseTo(880, -0.5);
  editor.moveTo({ row: 4 });
  entry.note(69);
  editor.edit("tempo", { ...editor.song, bpm: 240 });
  hear(0.2);
  expect(frequencyOf(hear(0.2))).toBeCloseTo(440, -0.5);
  expect([transport.row.get(), counts.compiles]).toEqual([8, 1]);
});

it("swaps in a new structure under the note that is sounding", async () => {
  const { rack, transport, hear } = await playing();
  const before = rmsOf(hear(0.2));
  rack.insert([createUnit("gain")], 3);
  await transport.settled();
  expect(rmsOf(hear(0.2)) / before).toBeCloseTo(0.5, 2);
});

it("plays the last good patch while it is broken, with the score's edits", async () => {
  const { editor, entry, rack, transport, hear, run } = await playing();
  rack.insert([createUnit("noise")], 3);
  editor.moveTo({ row: 1 });
  entry.note(93);
  await transport.settled();
  hear(0.1);
  expect(checkSong(editor.song)[0]).toMatchObject({ severity: "error", instrument: 0 });
  expect(frequencyOf(hear(0.2))).toBeCloseTo(880, -0.5);
  rack.insert([createUnit("addp")], 4);
  await transport.settled();
  expect(frequencyOf(hear(0.2))).toBeGreaterThan(2000);
  run("play.panic");
  expect(rmsOf(hear(0.01))).toBe(0);
});

it("mutes and solos", async () => {
  const { editor, transport, hear, run } = await playing();
  editor.insertInstrument(sine("Other"));
  await transport.settled();
  editor.moveTo({ instrument: 1 });
  transport.press("key", 1, 93);
  run("instrument.solo");
  expect(frequencyOf(hear(0.2))).toBeCloseTo(880, -0.5);
  run("instrument.solo", "instrument.mute");
  await transport.play(0);
  transport.press("key", 1, 93);
  expect(frequencyOf(hear(0.2))).toBeCloseTo(440, -0.5);
});

it("loops, follows until the cursor is moved, and stops at the end", async () => {
  const { editor, transport, hear, run } = await playing();
  run("play.loop");
  hear(2.25);
  expect([transport.row.get(), editor.place.row]).toEqual([2, 2]);
  run("cursor.up", "play.loop");
  hear(8);
  expect([transport.playing.get(), editor.place.row]).toEqual([false, 1]);
});

it("sounds the note under the cursor", async () => {
  const { transport, hear, run } = rig(toneSong());
  await transport.settled();
  run("play.note");
  expect(frequencyOf(hear(0.2))).toBeCloseTo(440, -0.5);
});

it("records a MIDI chord across tracks, at the nearest rows, as one edit", async () => {
  const { editor, performer, transport, hear, run } = rig(toneSong());
  const midi = midiPlayer(performer, () => false);
  run("track.add", "cursor.left", "play.record");
  await transport.settled();
  await Promise.resolve();
  const before = editor.song;
  hear(0.23);
  midi([0x90, 60, 100]);
  midi([0x90, 64, 100]);
  midi([0xb0, 64, 127]);
  midi([0x80, 60, 0]);
  midi([0x90, 64, 0]);
  hear(0.28);
  midi([0xb0, 64, 0]);
  run("play.toggle");
  const column = (track: number) => [1, 2, 3, 4].map((row) => NOTES.get(editor.song, track, row));
  expect([column(0), column(1)]).toEqual([
    [1, 72, 1, 0],
    [1, 76, 1, 0],
  ]);
  run("edit.undo");
  expect(editor.song).toBe(before);
});

type Rig = ReturnType<typeof rig>;
const pick = <T>(list: readonly T[], roll: number) => list[roll % list.length];

/** Everything that a view can do to the model, with two rolls of the dice. */
const ACTIONS: ((studio: Rig, a: number, b: number) => unknown)[] = [
  ...Array(12).fill(({ commands }: Rig, a: number) => pick(commands.all.get(), a).run()),
  ({ editor }, a, b) => editor.moveTo({ track: a % 12, row: b % 100, sheet: b % 3 ? "notes" : "order" }),
  ({ editor }, a, b) => editor.moveTo({ anchor: { track: a % 12, row: b % 100 } }),
  ({ editor }, a, b) => editor.moveTo({ instrument: a % 10, unit: b % 12 }),
  ({ entry }, a) => entry.note(a % 256),
  ({ entry }, a) => entry.hexDigit(a % 16),
  ({ entry }, a) => entry.pattern(a % 36),
  ({ performer }, a, b) => performer.press(`key ${a % 4}`, b % 128, true),
  ({ performer }, a) => performer.release(`key ${a % 4}`),
  ({ rack }, a) => rack.insert(pick(unitChoices(), a).create(rack.units, rack.selection[1]), rack.selection[1]),
  ({ rack, editor }, a, b) =>
    rack.units.length && rack.aimAt({ ...editor.place, unit: a % rack.units.length, port: b % 7 }),
  ({ rack }, a) => rack.addInstrument(presetInstrument(pick(listPresets(), a).name)),
  ({ editor }, a) => editor.replaceInstrument(editor.place.instrument, presetInstrument(pick(listPresets(), a).name)),
  ({ editor }, a) => editor.edit("voices", setInstrumentVoices(editor.song, editor.place.instrument, 1 + (a % 4))),
  ({ editor }, a) => editor.edit("tempo", { ...editor.song, bpm: 1 + (a % 999) }),
  ({ editor }, a) => editor.edit("length", setLength(editor.song, 1 + (a % 50))),
  ({ editor }, a) => editor.edit("rows", setRowsPerPattern(editor.song, 1 + (a % 32))),
  ...Array(3).fill(({ rack, editor }: Rig, a: number, b: number) => {
    const unit = rack.units[editor.place.unit];
    const parameter = unit && pick(definitionOf(unit)?.parameters ?? [], a);
    if (parameter)
      rack.set(editor.place.unit, parameter.name, parameter.min + (b % (parameter.max - parameter.min + 1)));
  }),
];

it("survives random edits during playback, and undoes them all", async () => {
  const roll = fc.noBias(fc.nat(1_000_000));
  const steps = fc.array(fc.tuple(roll, roll, roll), { minLength: 60, maxLength: 60 });
  let [edits, sounding] = [0, 0];
  const property = fc.asyncProperty(fc.boolean(), steps, async (isLarge, actions) => {
    const first = isLarge ? demo() : toneSong();
    const studio = await playing(structuredClone(first));
    const { editor, transport, commands, hear } = studio;
    for (const [which, a, b] of actions) {
      commands.attempt(() => pick(ACTIONS, which)(studio, a, b));
      if (!transport.playing.get()) void transport.play(editor.place.row);
      // Most edits are made while the one before is still being compiled.
      if (b % 4 === 0) await transport.settled();
      const sound = hear(0.01);
      expect(sound.every(Number.isFinite)).toBe(true);
      if (rmsOf(sound) > 0) sounding++;
    }
    const last = editor.song;
    expect(() => readSong(writeSong(last))).not.toThrow();
    let undone = 0;
    for (; editor.undoLabel; undone++) editor.undo();
    await transport.settled();
    expect(editor.song).toEqual(first);
    expect(transport.heard).toMatchObject({ bpm: first.bpm, score: first.score, patch: first.patch });
    for (let step = 0; step < undone; step++) editor.redo();
    expect(editor.song).toEqual(last);
    expect([studio.faults, studio.messages.shown.get().filter(({ kind }) => kind === "error")]).toEqual([[], []]);
    edits += undone;
  });
  await fc.assert(property, { seed: 5, numRuns: Number(process.env.STUDIO_RUNS ?? 24), endOnFailure: true });
  expect(Math.min(edits, sounding)).toBeGreaterThan(300);
});
