import { extname } from "node:path";
import type { Patch, Song, Unit } from "../../song/types.ts";
import { parameterOf, WAVES } from "../../song/units.ts";
import { isActive } from "../../song/wiring.ts";
import { findStems } from "../../synth/stems.ts";
import type { RenderFlags } from "./options.ts";

/** One render of the song into one file. */
export interface Pass {
  path: string;
  volumes?: number[];
}

const MAX_NAME_LENGTH = 40;

/** `song.wav` gives `song-03-Bass-drum.wav`. Only letters and digits of the name reach the path. */
function stemPath(output: string, patch: Patch, instrument: number): string {
  const number = String(instrument + 1).padStart(Math.max(2, String(patch.length).length), "0");
  const name = [...(patch[instrument]!.name ?? "")].slice(0, MAX_NAME_LENGTH).join("");
  const extension = extname(output);
  const base = output.slice(0, output.length - extension.length);
  return [base, number, ...(name.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [])].join("-") + extension;
}

/** The mix, then the stems. */
export function planPasses({ patch }: Song, { output, stems }: RenderFlags): Pass[] {
  const solos = stems ? findStems(patch) : [];
  return [
    { path: output },
    ...solos.map(({ instrument, volumes }) => ({ path: stemPath(output, patch, instrument), volumes })),
  ];
}

const isSampler = (unit: Unit): boolean => unit.type === "oscillator" && parameterOf(unit, "type") === WAVES.sample;

const lastWordOf = (unit: Unit): number =>
  parameterOf(unit, "samplestart") + parameterOf(unit, "loopstart") + Math.max(parameterOf(unit, "looplength"), 1) - 1;

/** What will come out other than the user may expect. The untidiness of the song itself is for `check` to report. */
export function findWarnings({ patch }: Song, flags: RenderFlags, bank: Int16Array | undefined): string[] {
  const units = patch.flatMap((instrument) => instrument.units).filter(isActive);
  const samplers = units.filter(isSampler);
  const warnings: string[] = [];
  if (samplers.length > 0 && !bank) {
    warnings.push("the song's sample oscillators are silent without a bank: name one, such as gm.dls, with --samples");
  }
  if (bank && samplers.some((unit) => lastWordOf(unit) >= bank.length)) {
    warnings.push(`the song reads samples past the end of ${flags.samples}, which are silent: is it the right bank?`);
  }
  if (flags.sync !== undefined && !flags.rowSync && !units.some((unit) => unit.type === "sync")) {
    warnings.push("the song has no sync unit, so the sync file is empty; --row-sync would record the rows");
  }
  if (flags.stems && findStems(patch).length === 0) {
    warnings.push("there are no stems: every instrument that sounds also reads a bus, as a shared effect does");
  }
  return warnings;
}
