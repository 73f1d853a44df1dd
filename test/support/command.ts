import { type SpawnSyncOptions, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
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

/** A scratch folder with a built package that a test may damage. */
export function copyOfBuild() {
  const folder = scratchFolder();
  cpSync(join(ROOT, "dist"), join(folder, "dist"), { recursive: true, filter: (path) => !path.endsWith("studio") });
  cpSync(join(ROOT, "package.json"), join(folder, "package.json"));
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return folder;
}
