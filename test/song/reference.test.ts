import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseSimpleYaml } from "../../src/song/formats/simple-yaml.ts";
import {
  checkSongFile,
  type Patch,
  readInstrument,
  readPatch,
  readSong,
  readSongFile,
  UNITS,
  type UnitType,
  writeInstrument,
  writeSong,
} from "../../src/song/index.ts";
import { describeWith, sharedFiles, sharedPath } from "../support/needs.ts";

const filesIn = (folder: string, pattern: RegExp) =>
  sharedFiles(`reference/sointu/${folder}`, pattern).map((name) => ({
    name,
    bytes: readFileSync(sharedPath("reference/sointu", folder, name)),
  }));
const errorsIn = (bytes: Uint8Array, name: string) =>
  checkSongFile(readSongFile(bytes, { name })).filter(({ severity }) => severity === "error");

/** What decides the sound: absent parameters as 0, and targets as places instead of ids. */
function essence(patch: Patch) {
  const all = patch.flatMap(({ units }) => units);
  return patch.map(({ name, numVoices, units }) => ({
    name,
    numVoices,
    units: units.map(({ type, parameters, varargs }) => {
      const values = Object.fromEntries(
        UNITS[type as UnitType].parameters.map(({ name }) => [name, parameters[name] ?? 0]),
      );
      if (type === "send") values.target = all.findIndex(({ id }) => id && id === parameters.target);
      return { type, values, varargs };
    }),
  }));
}

describeWith(["../shared"], "the files of Sointu", () => {
  it("plays every song, and writes it unchanged and no longer", () => {
    const songs = ["units", "mixed", "songs"].flatMap((folder) => filesIn(folder, /\.yml$/));
    expect(songs).toHaveLength(140);
    for (const { name, bytes } of songs) {
      expect(errorsIn(bytes, name)).toEqual([]);
      const song = readSong(bytes);
      expect(readSong(writeSong(song)), name).toStrictEqual(song);
      expect(readSong(writeSong(song, { format: "json" })), name).toStrictEqual(song);
    }
    for (const { name, bytes } of filesIn("songs", /\.yml$/)) {
      // One of them lacks its last line break.
      expect(Buffer.byteLength(writeSong(readSong(bytes))), name).toBeLessThanOrEqual(bytes.length + 1);
    }
  });

  it("reads the real songs without the full parser", () => {
    const slow = filesIn("songs", /\.yml$/).filter(({ bytes }) => !parseSimpleYaml(String(bytes).replaceAll("\r", "")));
    expect(slow.map(({ name }) => name)).toEqual([]);
  });

  it("reads the older layouts as the songs of the same name", () => {
    const older = filesIn("older", /./);
    expect(older).toHaveLength(9);
    for (const { name, bytes } of older) {
      const song = readSong(bytes);
      const current = readSong(readFileSync(sharedPath("reference/sointu/units", `${name.split(".")[0]}.yml`)));
      expect({ ...song, patch: essence(song.patch) }, name).toEqual({ ...current, patch: essence(current.patch) });
    }
  });

  it("loads all instruments, and writes them unchanged", () => {
    const instruments = filesIn("instruments", /\.yml$/);
    expect(instruments).toHaveLength(150);
    for (const { name, bytes } of instruments) {
      expect(errorsIn(bytes, name)).toEqual([]);
      const instrument = readInstrument(bytes, { name });
      expect(readInstrument(writeInstrument(instrument))).toStrictEqual(instrument);
    }
  });

  it("converts 4klang files as Sointu does, but for gates", () => {
    const files = filesIn("4klang", /\.4k[ip]$/);
    expect(files).toHaveLength(71);
    for (const { name, bytes } of files) {
      expect(errorsIn(bytes, name)).toEqual([]);
      const ours = essence(readPatch(bytes));
      for (const { type, values } of ours.flatMap(({ units }) => units)) {
        if (type === "oscillator" && values.type === 3) values.type = 0;
      }
      expect(ours, name).toEqual(
        essence(readPatch(readFileSync(sharedPath("reference/sointu/4klang", `${name}.yml`)))),
      );
    }
  });
});
