import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { writeWholeFile } from "../../node/whole-file.ts";

export const HISTORY_LINES = 1000;

const historyPath = (): string =>
  join(process.env.XDG_STATE_HOME || join(homedir(), ".local", "state"), "timbrel", "forth-history.txt");

/** The lines of earlier sessions, newest first. History is a convenience, so a file that cannot be used is no error. */
export function loadHistory(): string[] {
  try {
    const lines = readFileSync(historyPath(), "utf8").split(/\r?\n/).filter(Boolean);
    const kept = lines.slice(-HISTORY_LINES);
    if (lines.length > 2 * HISTORY_LINES) writeWholeFile(historyPath(), `${kept.join("\n")}\n`);
    return kept.reverse();
  } catch {
    return [];
  }
}

/** Appending lets several sessions share the file. */
export function remember(line: string): void {
  if (!line.trim()) return;
  try {
    mkdirSync(dirname(historyPath()), { recursive: true });
    appendFileSync(historyPath(), `${line}\n`, { mode: 0o600 });
  } catch {}
}
