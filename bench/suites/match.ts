import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fromSamples } from "timbrel/audio";
import { renderNote } from "timbrel/match";
import { writeAudioFile } from "timbrel/node";
import { listPresets, type Preset, presetInstrument } from "timbrel/song";
import { findShared, geometricMean, ROOT, runTimbrel, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "how near `timbrel match` comes to real recordings, and to presets that it may not use";

/** A fixed number in `MATCH_EVALUATIONS` gives the same figures on any machine, however busy. */
const { MATCH_EVALUATIONS } = process.env;
const BUDGET = MATCH_EVALUATIONS ? ["--evaluations", MATCH_EVALUATIONS] : ["--seconds", "30"];
const COLUMNS = ["distance, dB", "units", "bytes", "evaluations"];

const output = (script: string, ...args: string[]): string =>
  execFileSync(process.execPath, [script, ...args], { encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

/** Matches a recording, renders the song, and has the independent tool measure the render. */
function measure(recording: string, tool: string, scratch: string, ...flags: string[]) {
  const [song, render] = [join(scratch, "match.yml"), join(scratch, "match.wav")];
  const report = output(join(ROOT, "dist/cli.js"), "match", recording, "-o", song, ...BUDGET, ...flags);
  runTimbrel(["render", song, "-o", render]);
  const distance = Number(output(tool, recording, render));
  const counts = COLUMNS.slice(1).map((name) => new RegExp(`(\\d+) ${name}`).exec(report)![1]!);
  return { distance, cells: [distance.toFixed(2), ...counts] };
}

function matchRecordings({ scratch, wants, goal }: BenchContext, tool: string, folder: string): void {
  const listed = readFileSync(join(folder, "README.md"), "utf8").matchAll(/^\| (\S+\.wav) \| ([\d.]+) \|/gm);
  const cases = [...listed].filter(([, name]) => wants(name!) || wants("recordings"));
  if (cases.length === 0) return;
  const printRow = startTable("recording", ...COLUMNS, "Sointu's best preset", "ratio");
  const ratios = cases.map(([, name, preset]) => {
    const { distance, cells } = measure(join(folder, name!), tool, scratch);
    printRow(basename(name!, ".wav"), ...cells, preset!, (distance / Number(preset)).toFixed(2));
    return distance / Number(preset);
  });
  const [mean, worst] = [geometricMean(ratios), Math.max(...ratios)];
  goal("at most 0.65 of the best preset's distance", `${mean.toFixed(2)} (geometric mean)`, mean <= 0.65);
  goal("none worse than its preset", `${worst.toFixed(2)} at worst`, worst <= 1);
}

/** The middle one of each category that makes a sound of its own. */
function chosenPresets(): Preset[] {
  const playing = listPresets().filter(({ category }) => category !== "master");
  return [...new Set(playing.map(({ category }) => category))].map((category) => {
    const members = playing.filter((preset) => preset.category === category);
    return members[members.length >> 1]!;
  });
}

async function matchPresets({ scratch, wants, goal }: BenchContext, tool: string): Promise<void> {
  const cases = chosenPresets().filter(({ name }) => wants(name) || wants("presets"));
  if (cases.length === 0) return;
  const printRow = startTable("preset, left out", ...COLUMNS, "limit, dB");
  let found = 0;
  for (const { name, category, note } of cases) {
    const instrument = presetInstrument(name);
    const recording = join(scratch, "preset.wav");
    await writeAudioFile(
      recording,
      fromSamples(renderNote(instrument, { note, seconds: 2, heldSeconds: 1.2 })).stream(),
    );
    // Two takes of white noise are 2.8 dB apart.
    const limit = instrument.units.some(({ type }) => type === "noise") ? 4 : 3;
    const { distance, cells } = measure(recording, tool, scratch, "--without", name);
    printRow(`${name} (${category})`, ...cells, limit);
    found += Number(distance < limit);
  }
  goal("eight in ten presets come back under their limit", `${found} of ${cases.length}`, found >= 0.8 * cases.length);
}

export async function run(context: BenchContext): Promise<void> {
  const [tool, folder] = [findShared("tools/timbre-distance.mjs"), findShared("reference/targets")];
  if (!tool || !folder) return console.log("../shared is missing, and with it the recordings and the measuring tool.");
  matchRecordings(context, tool, folder);
  await matchPresets(context, tool);
}
