import { load } from "js-yaml";
import type { Song, Unit } from "./types.ts";

export interface ReadOptions {
  /** The file's name, for messages. */
  name?: string;
}

type Stored = {
  bpm: number;
  rowsperbeat?: number;
  score: {
    rowsperpattern: number;
    length?: number;
    tracks: { numvoices: number; order: number[]; patterns: number[][] }[];
  };
  patch: { name?: string; numvoices: number; units: Partial<Unit>[] }[];
};

function readUnit(unit: Partial<Unit>): Unit {
  const { negbandpass, neghighpass, ...parameters } = unit.parameters ?? {};
  if (negbandpass) parameters.bandpass = (parameters.bandpass ?? 0) - negbandpass;
  if (neghighpass) parameters.highpass = (parameters.highpass ?? 0) - neghighpass;
  return { ...unit, type: unit.type ?? "", parameters };
}

export function readSong(input: Uint8Array | string, options: ReadOptions = {}): Song {
  const text = typeof input === "string" ? input : new TextDecoder().decode(input);
  const { bpm, rowsperbeat, score, patch } = load(text, { filename: options.name }) as Stored;
  const tracks = score.tracks.map(({ numvoices, ...rest }) => ({ ...rest, numVoices: numvoices }));
  return {
    bpm,
    rowsPerBeat: rowsperbeat ?? 4,
    score: { rowsPerPattern: score.rowsperpattern, length: score.length ?? tracks[0]!.patterns.length, tracks },
    patch: patch.map(({ numvoices, units, ...rest }) => ({
      ...rest,
      numVoices: numvoices,
      units: units.map(readUnit),
    })),
  };
}
