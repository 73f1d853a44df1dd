import type { Patch } from "./types.ts";

export interface Problem {
  /** A song with errors cannot be played. One with warnings plays as it does in Sointu. */
  severity: "error" | "warning";
  /** The cause, without the place. */
  message: string;
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** An index into the patch. `formatProblem` counts from 1, as it does for units and tracks. */
  instrument?: number;
  instrumentName?: string;
  /** An index into the instrument's `units`. */
  unit?: number;
  unitType?: string;
  /** An index into the score's tracks. */
  track?: number;
}

/** The way to a value in a song, in the lower-case keys of its file: `["patch", 0, "units", 3, "type"]`. */
export type Path = readonly (string | number)[];

/** The file that something was read from. */
export interface Source {
  name?: string;
  /** The line of the value, or of the nearest one around it that the file has. */
  lineOf(path: Path): number | undefined;
}

/** Users' text inside a message: quoted, on one line, with no terminal controls, and not too long. */
export function quote(text: string): string {
  const quoted = JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
  return quoted.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Names the instrument, unit or track that `path` lies in. */
export function problemAt(
  severity: Problem["severity"],
  message: string,
  path: Path,
  patch: Patch,
  source?: Source,
): Problem {
  const problem: Problem = { severity, message };
  if (source?.name !== undefined) problem.file = source.name;
  const line = source?.lineOf(path);
  if (line !== undefined) problem.line = line;
  if (path[0] === "score" && typeof path[2] === "number") problem.track = path[2];
  if (path[0] !== "patch" || typeof path[1] !== "number") return problem;
  const instrument = patch[path[1]];
  problem.instrument = path[1];
  if (instrument?.name) problem.instrumentName = instrument.name;
  if (typeof path[3] !== "number") return problem;
  problem.unit = path[3];
  const type = instrument?.units[path[3]]?.type;
  if (type) problem.unitType = type;
  return problem;
}

/** One line, such as `song.yml:12: instrument 2 ("Bass"), unit 5 (mulp): …`. */
export function formatProblem(problem: Problem): string {
  const { file, line, instrument, instrumentName, unit, unitType, track } = problem;
  const inFile = line === undefined ? file : file === undefined ? `line ${line}` : `${file}:${line}`;
  const type = unitType && (/^\w{1,20}$/.test(unitType) ? unitType : quote(unitType));
  const inSong = [
    track !== undefined && `track ${track + 1}`,
    instrument !== undefined && `instrument ${instrument + 1}${instrumentName ? ` (${quote(instrumentName)})` : ""}`,
    unit !== undefined && `unit ${unit + 1}${type ? ` (${type})` : ""}`,
  ];
  return [inFile, inSong.filter(Boolean).join(", "), problem.message].filter(Boolean).join(": ");
}

const PROBLEMS_IN_MESSAGE = 10;

/** A song cannot be read or played. The message has a line for each of the first problems. */
export class SongError extends Error {
  override readonly name = "SongError";
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    const lines = problems.slice(0, PROBLEMS_IN_MESSAGE).map(formatProblem);
    if (problems.length > lines.length) lines.push(`and ${problems.length - lines.length} more`);
    super(lines.join("\n"));
    this.problems = problems;
  }
}

/** An error in a file as a whole, or in a line that belongs to nothing yet. */
export function fileError(message: string, file?: string, line?: number): SongError {
  const problem: Problem = { severity: "error", message };
  if (file !== undefined) problem.file = file;
  if (line !== undefined) problem.line = line;
  return new SongError([problem]);
}

// Kept beside the data, not in it, so that songs stay plain and compare equal wherever they came from.
const sources = new WeakMap<object, Source>();

export function setSource(data: object, source: Source): void {
  sources.set(data, source);
}

export function sourceOf(data: object): Source | undefined {
  return sources.get(data);
}
