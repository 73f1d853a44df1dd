import { checkSong, createUnit, presetInstrument } from "timbrel/song";
import { expect, it } from "vitest";
import { nearestRaw, parseQuantity } from "../../studio/model/quantities.ts";
import { unitChoices } from "../../studio/model/unit-choices.ts";
import { findWires, stackDepths } from "../../studio/model/unit-edits.ts";
import { rig, toneSong } from "./rig.ts";

function withVibrato() {
  const studio = rig(toneSong());
  studio.rack.insert(unitChoices()[0].create(studio.rack.units, 0), 0);
  studio.rack.aimAt({ instrument: 0, unit: 3, port: 1 });
  return { ...studio, wires: () => findWires(studio.editor.song.patch).map(({ from, to }) => [from.unit, to.unit]) };
}

it("counts the stack at each unit", () => {
  expect(stackDepths(toneSong().patch, 0)).toEqual([1, 2, 1, 2, 0]);
});

it.each(
  unitChoices().filter(
    ({ group, name }) => group === "combination" || (group === "effect" && !/^(pan|comp)/.test(name)),
  ),
)("fits $name before and after the pan", ({ create }) => {
  for (const at of [3, 4]) {
    const { rack, editor } = rig(toneSong());
    rack.insert(create(rack.units, at), at);
    expect(checkSong(editor.song).filter(({ message }) => !message.includes("no target"))).toEqual([]);
  }
});

it("aims a new send, and keeps the wire through moves, cuts and copies", () => {
  const { editor, run, wires } = withVibrato();
  expect([wires(), checkSong(editor.song)]).toEqual([[[1, 3]], []]);
  editor.moveTo({ unit: 3 });
  run("unit.move-up");
  expect(wires()).toEqual([[1, 2]]);
  run("unit.cut", "unit.paste");
  expect(wires()).toEqual([[1, 3]]);
  run("unit.first", "unit.select-down", "unit.repeat");
  expect(wires()).toEqual([
    [1, 5],
    [3, 5],
  ]);
});

it("gives a copied block its own wires", () => {
  const { run, wires } = withVibrato();
  run("unit.select-all", "unit.repeat");
  expect(wires()).toEqual([
    [1, 3],
    [8, 10],
  ]);
});

it("undoes a drag as one step", () => {
  const { editor, rack, run } = rig(toneSong());
  for (const value of [100, 90, 80]) rack.set(1, "gain", value);
  editor.seal();
  rack.set(1, "gain", 70);
  run("edit.undo");
  expect(rack.units[1].parameters.gain).toBe(80);
  run("edit.undo");
  expect(editor.song).toEqual(toneSong());
  run("edit.redo", "edit.redo");
  expect(rack.units[1].parameters.gain).toBe(70);
});

it("keeps a delay's time when its measure or its channels change", () => {
  const { rack } = rig(toneSong());
  rack.insert([{ ...createUnit("delay"), varargs: [48] }], 3);
  rack.set(3, "notetracking", 0);
  rack.set(3, "stereo", 1);
  expect(rack.units[3].varargs).toEqual([22050, 22050]);
});

it("puts a master last without a track, and other instruments before it", () => {
  const { editor, rack } = rig(toneSong());
  rack.addInstrument(presetInstrument("master-room"));
  rack.addInstrument(presetInstrument("kick"));
  expect(editor.song.patch.map(({ name }) => name)).toEqual(["Sine", "Kick", "Master room"]);
  expect([editor.song.score.tracks.length, editor.place.track, editor.place.instrument]).toEqual([2, 1, 1]);
});

it("reads typed quantities", () => {
  const texts = ["440", "1.2 kHz", "1,5 s", "-7 st", "-inf", "3/4", "loud"];
  expect(texts.map(parseQuantity)).toEqual([440, 1200, 1500, -7, -Infinity, 0.75, undefined]);
  const decibels = (raw: number) => 20 * Math.log10(raw / 128);
  expect(["-6", "-inf", "20 dB"].map((text) => nearestRaw(text, 0, 128, decibels))).toEqual([64, 0, 128]);
});
