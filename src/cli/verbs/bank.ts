import { type DlsBank, type DlsSample, readDlsBank } from "../../audio/files/dls/dls-bank.ts";
import { sampleOscillator } from "../../audio/files/dls/sample-oscillator.ts";
import { openFileSource } from "../../node/audio-files/file-source.ts";
import { blameFile } from "../../node/audio-files/open-audio-file.ts";
import { writeWholeFile } from "../../node/whole-file.ts";
import type { DefineVerb } from "../verb.ts";

function loadBank(path: string): DlsBank {
  const source = openFileSource(path);
  try {
    return readDlsBank(source);
  } catch (error) {
    throw blameFile(path, error);
  } finally {
    source.close();
  }
}

/** A name must not steer the terminal. */
const printable = (name: string) => name.replace(/\p{Cc}/gu, "?") || "(no name)";

/** The last column, which holds names, is left as it is. The others are aligned to the right. */
function table(rows: (string | number)[][]): string[] {
  const widths = rows[0]!.map((_, column) => rows.reduce((most, row) => Math.max(most, `${row[column]}`.length), 0));
  return rows.map((row) =>
    row.map((cell, column) => `${cell}`.padStart(column < row.length - 1 ? widths[column]! : 0)).join("  "),
  );
}

function sampleRow({ name, sampleRate, bits, channels, frames, playback }: DlsSample, index: number) {
  const loop = playback?.loop ? `${playback.loop.start}+${playback.loop.length}` : "-";
  return [index, sampleRate, bits, channels, frames, playback?.rootKey ?? "-", loop, printable(name)];
}

function listing({ name, instruments, samples }: DlsBank): string {
  const instrumentRows = instruments.map((instrument) => {
    const played = new Set(instrument.regions.map(({ sample }) => samples[sample]!.name || `${sample}`));
    return [
      instrument.isDrumKit ? "drums" : "melodic",
      `${instrument.bankMsb}:${instrument.bankLsb}`,
      instrument.program,
      `${printable(instrument.name)} (${[...played].map(printable).join(", ")})`,
    ];
  });
  return [
    printable(name),
    "",
    ...table([["kind", "bank", "program", "instrument (samples)"], ...instrumentRows]),
    "",
    ...table([["sample", "Hz", "bits", "channels", "frames", "root key", "loop", "name"], ...samples.map(sampleRow)]),
  ].join("\n");
}

function oscillator(bank: DlsBank, name: string, json: boolean | undefined): string {
  const isIndex = /^\d+$/.test(name) && !bank.samples.some((sample) => sample.name === name);
  const { parameters, warnings } = sampleOscillator(bank, isIndex ? Number(name) : name);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  if (json) return JSON.stringify({ type: "oscillator", parameters }, null, 2);
  const pairs = Object.entries(parameters).map(([key, value]) => `${key}: ${value}`);
  return `- type: oscillator\n  parameters: {${pairs.join(", ")}}`;
}

export const define: DefineVerb = (command) => {
  command
    .description(
      "Lists the instruments and samples of a DLS bank, or prints an oscillator that plays one of its samples.",
    )
    .argument("<bank>", "a DLS file, such as gm.dls")
    .argument("[sample]", "a sample's name or number")
    .option("--json", "print JSON")
    .action((path: string, sample: string | undefined, { json }: { json?: boolean }) => {
      const bank = loadBank(path);
      const list = () => (json ? JSON.stringify(bank, null, 2) : listing(bank));
      writeWholeFile("-", `${sample === undefined ? list() : oscillator(bank, sample, json)}\n`);
    });
};
