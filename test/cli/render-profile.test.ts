import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeSong } from "timbrel";
import { expect, it } from "vitest";
import { scratchFolder, timbrel } from "../support/command.ts";
import { instrument, oscillator, out, songOf, unit } from "../support/songs.ts";

function profile(...patch) {
  const path = join(scratchFolder(), "song.yml");
  writeFileSync(path, writeSong(songOf(patch, [[60, 1, 1, 1]])));
  const [plain, profiled] = [[], ["--profile"]].map((flags) => timbrel(["render", path, "-o", "-", ...flags]));
  expect(profiled.bytes.equals(plain.bytes)).toBe(true);
  return profiled.stderr;
}

it("lists the parts of the command, the instruments and the types of unit", () => {
  const report = profile(
    instrument([oscillator(), unit("filter", { frequency: 64, resonance: 64, lowpass: 1 }), out()], 1, "Lead"),
  );
  for (const label of ["starting Node", "reading and checking", "compiling", 'instrument 1 \\("Lead"\\)', "filter"]) {
    expect(report).toMatch(new RegExp(`^ +\\d+\\.\\d ms +\\d+%  ${label}`, "m"));
  }
  expect(report).toContain("No send or delay forces work sample by sample.");
});

it("names what forces work sample by sample, and not a backward send that closes no loop", () => {
  const send = (target: number, sendpop = 0) => unit("send", { amount: 70, target, port: 2, sendpop });
  const report = profile(
    instrument([oscillator({}, { id: 1 }), unit("clip"), send(1), out()], 2, "Growl"),
    instrument([oscillator({}, { id: 2 }), unit("delay", { pregain: 64, feedback: 64 }, { varargs: [40] }), out()]),
    instrument([oscillator({ lfo: 1 }), send(2, 1)]),
  );
  const forced = report.split("Forced to run sample by sample\n")[1].match(/instrument.*/g);
  expect(forced.sort()).toEqual([
    'instrument 1 ("Growl"): oscillator 1, clip 2, send 3: fed back by send 3',
    "instrument 2: delay 2: its time is under 256 samples, is modulated or follows the note",
  ]);
});

it("refuses to profile several threads", () => {
  expect(timbrel(["render", "song.yml", "-o", "song.wav", "--profile", "--threads", "2"]).status).toBe(2);
});
