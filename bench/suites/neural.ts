import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { AUDITION, Evolution, renderNote } from "timbrel/match";
import { createAssociator, FixedTable, runEpoch } from "timbrel/neural";
import { loadTable } from "timbrel/node";
import { findPreset, presetInstrument } from "timbrel/song";
import { evolveWith, keepRate, LISTENERS, listenersFor, randomSounds } from "../support/listeners.ts";
import { findShared, median, profileTimbrel, ROOT, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "spiking speed on ra25, labelling spoken digits, and learning three listeners' tastes";

/** CPU seconds for an epoch of ra25 in axon 1.6.20, at its fastest. It is a stated figure, not measured here. */
const AXON_SECONDS = 0.3;
const MOST_EPOCHS = 80;
/** The presets to vary, each with the one whose note is the hidden recording. */
const HIDDEN = { "saw-lead": "oboe", "electric-piano": "pizzicato", "fm-bass": "finger-bass", clarinet: "trumpet" };
const PRESETS = Object.keys(HIDDEN);
const SEEDS_EACH = 5;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function ra25({ goal }: BenchContext, path: string): void {
  const table = loadTable(path);
  const printRow = startTable("ra25", "epochs", "CPU ms each");
  const runs = [1, 2, 3, 4, 5].map((seed) => {
    const started = process.cpuUsage();
    const [network, environment] = [createAssociator({ seed }), new FixedTable(table, { seed })];
    let [epochs, clean] = [0, 0];
    for (; clean < 2 && epochs < MOST_EPOCHS; epochs++) clean = runEpoch(network, environment) === 0 ? clean + 1 : 0;
    const { user, system } = process.cpuUsage(started);
    const seconds = (user + system) / 1e6 / epochs;
    printRow(`seed ${seed}`, clean === 2 ? epochs : "not met", (1000 * seconds).toFixed(1));
    return { met: clean === 2, seconds };
  });
  const met = runs.filter((run) => run.met).length;
  const ratio = AXON_SECONDS / median(runs.map((run) => run.seconds));
  goal(`ra25 has two clean epochs within ${MOST_EPOCHS}, for 4 of 5 seeds`, `${met} of 5`, met >= 4);
  goal(`an epoch is 5 times as fast as axon's stated ${AXON_SECONDS} s`, `${ratio.toFixed(1)} times`, ratio >= 5);
}

function digits({ goal, scratch }: BenchContext, archive: string): void {
  execFileSync("tar", ["xzf", archive, "-C", scratch]);
  const [model, test] = [join(scratch, "digits.json"), join(scratch, "test")];
  const { seconds, cpuSeconds } = profileTimbrel(["learn", join(scratch, "train"), "-o", model]);
  const files = readdirSync(test).flatMap((digit) =>
    readdirSync(join(test, digit)).map((name) => join(test, digit, name)),
  );
  const output = execFileSync(process.execPath, [join(ROOT, "dist/cli.js"), "label", model, ...files], {
    encoding: "utf8",
  });
  const answers = output.split("\n").map((line) => line.split("\t"));
  const right = answers.filter(([path, label]) => label === basename(dirname(path!))).length;
  goal(
    "learning the digits takes under a minute",
    `${seconds.toFixed(1)} s, ${cpuSeconds.toFixed(1)} s of CPU`,
    seconds < 60,
  );
  goal("92% of the test digits are labelled rightly", percent(right / files.length), right / files.length >= 0.92);
}

function listeners({ goal }: BenchContext, names: string[]): void {
  const rates = new Map<string, { random: number; offered: number }[]>();
  for (const [index, [name, recorded]] of Object.entries(HIDDEN).entries()) {
    const [instrument, { note }] = [presetInstrument(name), findPreset(name)];
    const hidden = renderNote(presetInstrument(recorded), { ...AUDITION, note });
    const usual = randomSounds(instrument, note, 200, 1);
    const others = randomSounds(instrument, note, 200, 2);
    for (const listener of listenersFor(names, usual, hidden)) {
      const seeds = Array.from({ length: SEEDS_EACH }, (_, at) => index * SEEDS_EACH + at + 1);
      const kept = seeds.map((seed) => evolveWith(listener, new Evolution(instrument, { seed, note }), seed));
      rates.set(listener.name, [
        ...(rates.get(listener.name) ?? []),
        { random: keepRate(listener, others), offered: mean(kept) },
      ]);
    }
  }
  const printRow = startTable("kept: random → offers 21-60", ...PRESETS.map((name) => name.padStart(14)));
  for (const [name, each] of rates)
    printRow(name, ...each.map(({ random, offered }) => `${percent(random)} → ${percent(offered)}`));
  for (const [name, each] of rates) {
    const [random, offered] = [mean(each.map((rate) => rate.random)), mean(each.map((rate) => rate.offered))];
    const measured = `${percent(offered)} against ${percent(random)}, ${(offered / random).toFixed(2)} times`;
    const isFair = random >= 0.15 && random <= 0.25;
    goal(
      `"${name}" keeps 15 to 25% of random ones, and offers twice as often`,
      measured,
      isFair && offered >= 2 * random,
    );
  }
}

export function run(context: BenchContext): void {
  const table = findShared("reference/networks/tables/random_5x5_25.tsv");
  const archive = findShared("reference/digits/digits.tar.gz");
  if (!table || !archive) console.log("../shared is missing, so ra25 and the digits are not measured.");
  if (table && context.wants("ra25")) ra25(context, table);
  if (archive && context.wants("digits")) digits(context, archive);
  const names = LISTENERS.filter((name) => context.wants(`listeners: ${name}`));
  if (names.length > 0) listeners(context, names);
}
