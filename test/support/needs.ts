import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";

const SHARED = fileURLToPath(new URL("../../../shared/", import.meta.url));

/** A path in the reference material beside the checkout. */
export const sharedPath = (...parts: string[]) => join(SHARED, ...parts);

export const sharedFiles = (folder: string, pattern: RegExp) =>
  readdirSync(sharedPath(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => pattern.test(name))
    .sort();

export function findProgram(name: string) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/**
 * A suite that needs "../shared" or programs on the PATH. Without them its body is not run, and one skipped test says
 * what is missing.
 */
export function describeWith(needs: string[], title: string, body: () => void | Promise<void>) {
  const missing = needs.filter(
    (need) => !(need === "../shared" ? existsSync(sharedPath("reference")) : findProgram(need)),
  );
  if (missing.length === 0) {
    describe(title, body);
    return;
  }
  console.warn(`Skipping "${title}": it needs ${missing.join(" and ")}.`);
  it.skip(`${title} (needs ${missing.join(" and ")})`);
}
