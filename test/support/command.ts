import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const COMMAND = join(ROOT, "dist/cli.js");

/** Runs the built `timbrel` command to its end. */
export function timbrel(args: string[], options: SpawnSyncOptions = {}) {
  const result = spawnSync(process.execPath, [COMMAND, ...args], { maxBuffer: 2 ** 29, ...options });
  const bytes = result.stdout as Buffer;
  return {
    status: result.status,
    bytes,
    get stdout() {
      return String(bytes);
    },
    stderr: String(result.stderr),
  };
}

/** An empty folder that is removed when the current test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
