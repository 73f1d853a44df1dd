import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readInstrument, readSong } from "../../src/song/index.ts";
import { listPresets, presetInstrument, presetSong } from "../../src/song/presets/index.ts";
import { scratchFolder, timbrel } from "../support/command.ts";

it("lists every preset with its tags", () => {
  const lines = timbrel(["presets"]).stdout.trimEnd().split("\n");
  expect(lines.map((line) => line.split(" ")[0])).toEqual(listPresets().map(({ name }) => name));
  expect(lines.find((line) => line.startsWith("marimba"))).toMatch(/bell mallet wood +Wooden bars/);
});

it("lists those with all the tags, as JSON", () => {
  const listed = JSON.parse(timbrel(["presets", "--tag", "drum", "--tag", "tom", "--json"]).stdout);
  expect(listed.map(({ name }) => name)).toEqual(["low-tom", "mid-tom", "high-tom"]);
});

it("writes an instrument file or a song that reads back the same", () => {
  const path = join(scratchFolder(), "lead.json");
  expect(timbrel(["presets", "Saw Lead", "-o", path]).status).toBe(0);
  expect(readInstrument(readFileSync(path))).toEqual(presetInstrument("saw-lead"));
  expect(readSong(timbrel(["presets", "master-hall", "--song"]).stdout)).toEqual(presetSong("master-hall"));
});

it.each([
  [["kik"], 1, 'did you mean "kick"?'],
  [["--tag", "polka"], 1, 'no preset is tagged "polka"; the tags are acoustic'],
  [["-o", "a.yml"], 2, "name a preset"],
  [["kick", "-o", "kick.wav"], 2, "end the name in .yml or .json"],
])("refuses %j", (args, status, message) => {
  const result = timbrel(["presets", ...args], { cwd: scratchFolder() });
  expect(result.stderr).toContain(message);
  expect(result.status).toBe(status);
});
