import { loadSongFile } from "../../node/song-files.ts";
import { writeWholeFile } from "../../node/whole-file.ts";
import { formatProblem, type Problem, plural, SongError } from "../../song/problems.ts";
import { checkSongFile } from "../../song/report.ts";
import type { SongFile, SongFormat } from "../../song/types.ts";
import { countVoices, isActive, songSeconds } from "../../song/wiring.ts";
import type { DefineVerb } from "../verb.ts";

interface Summary {
  kind: SongFile["kind"];
  format: SongFormat;
  instruments: number;
  voices: number;
  units: number;
  tracks?: number;
  bpm?: number;
  /** Absent where errors leave it in doubt. */
  seconds?: number;
}

interface FileReport {
  file: string;
  ok: boolean;
  errors: number;
  warnings: number;
  problems: readonly Problem[];
  /** Absent if the file could not be read. */
  summary?: Summary;
}

const isError = ({ severity }: Problem): boolean => severity === "error";

function summarize(file: SongFile, isPlayable: boolean): Summary {
  const patch = file.kind === "song" ? file.song.patch : file.kind === "patch" ? file.patch : [file.instrument];
  const summary: Summary = {
    kind: file.kind,
    format: file.format,
    instruments: patch.length,
    voices: countVoices(patch),
    units: patch.flatMap(({ units }) => units.filter(isActive)).length,
  };
  if (file.kind !== "song") return summary;
  const { song } = file;
  return {
    ...summary,
    tracks: song.score.tracks.length,
    bpm: song.bpm,
    seconds: isPlayable ? songSeconds(song) : undefined,
  };
}

async function checkFile(path: string): Promise<FileReport> {
  let problems: readonly Problem[];
  let summary: Summary | undefined;
  try {
    const file = await loadSongFile(path);
    problems = checkSongFile(file);
    summary = summarize(file, !problems.some(isError));
  } catch (error) {
    if (!(error instanceof SongError)) throw error;
    problems = error.problems;
  }
  const errors = problems.filter(isError).length;
  return { file: path, ok: errors === 0, errors, warnings: problems.length - errors, problems, summary };
}

function describeSummary({ kind, instruments, voices, units, tracks, bpm, seconds }: Summary): string {
  const tenths = Math.round((seconds ?? 0) * 10);
  const clock = `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
  const parts = [
    seconds === undefined ? kind : `${kind} of ${clock} at ${bpm} bpm`,
    tracks !== undefined && plural(tracks, "track"),
    kind !== "instrument" && plural(instruments, "instrument"),
    plural(voices, "voice"),
    plural(units, "unit"),
  ];
  return parts.filter(Boolean).join(", ");
}

function verdict(errors: number, warnings: number): string {
  const counts = [errors > 0 && plural(errors, "error"), warnings > 0 && plural(warnings, "warning")];
  return counts.filter(Boolean).join(", ") || "no problems";
}

function formatReport({ file, errors, warnings, problems, summary }: FileReport): string {
  const lines = problems.map((problem) => `${problem.severity}: ${formatProblem(problem)}\n`);
  return `${lines.join("")}${file}: ${summary ? `${describeSummary(summary)}; ` : ""}${verdict(errors, warnings)}\n`;
}

/** The command counts instruments, units and tracks from 1 in JSON too, as it does in text. */
function countedFromOne(problem: Problem): Problem {
  const counted = { ...problem };
  for (const key of ["instrument", "unit", "track"] as const) {
    if (problem[key] !== undefined) counted[key] = problem[key] + 1;
  }
  return counted;
}

function formatJson(reports: FileReport[]): string {
  const files = reports.map((report) => ({ ...report, problems: report.problems.map(countedFromOne) }));
  return `${JSON.stringify(files, undefined, 2)}\n`;
}

function formatText(reports: FileReport[]): string {
  const total = (key: "errors" | "warnings"): number => reports.reduce((sum, report) => sum + report[key], 0);
  const closing = reports.length > 1 ? `${reports.length} files: ${verdict(total("errors"), total("warnings"))}\n` : "";
  return reports.map(formatReport).join("") + closing;
}

export const define: DefineVerb = (command) => {
  command
    .description("Report the problems of songs, patches and instruments. Exits with 1 if there are errors.")
    .argument("<file...>", "Sointu YAML or JSON, .4ki or .4kp; - is standard input")
    .option("--json", "print the report as JSON")
    .option("--strict", "exit with 1 on warnings too")
    .action(async (paths: string[], options: { json?: boolean; strict?: boolean }) => {
      const reports: FileReport[] = [];
      for (const path of paths) reports.push(await checkFile(path));
      writeWholeFile("-", options.json ? formatJson(reports) : formatText(reports));
      const failed = reports.filter(({ ok, warnings }) => !ok || (options.strict && warnings > 0));
      if (failed.length === 0) return;
      process.exitCode = 1;
      // The report may be going to a file or a pipe, and whoever runs the command should still see why it failed.
      if (process.stdout.isTTY) return;
      for (const { problems } of failed) console.error(`${problems[0]!.severity}: ${formatProblem(problems[0]!)}`);
    });
};
