import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import type { ExportedFile } from "../../export/back-end.ts";
import { openWholeFile, resolveOutputPath, type WholeFile } from "../../node/whole-file.ts";
import { UsageError } from "../verb.ts";
import type { CompileFlags } from "./options.ts";

export interface Output {
  path: string;
  bytes: Uint8Array;
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** A folder stands for the songs in it. */
export function findSongs(path: string): string[] {
  if (!isFolder(path)) return [path];
  const names = readdirSync(path).filter((name) => /\.(ya?ml|json)$/i.test(name));
  if (names.length === 0) throw new Error(`${path}: the folder has no .yml or .json file`);
  return names.sort().map((name) => join(path, name));
}

export const nameOf = (source: string): string => (source === "-" ? "song" : parse(source).name);

/** Where the files made from `source` go, but for their extensions. */
export function stemOf(source: string, output: string | undefined): string {
  if (!output) return join(dirname(source), nameOf(source));
  if (/[/\\]$/.test(output) || isFolder(output)) return join(output, nameOf(source));
  return join(dirname(output), parse(output).name);
}

/** The files that `-e` keeps, with their paths. */
export function place(files: ExportedFile[], stem: string, { extensions }: CompileFlags): Output[] {
  return files
    .filter(({ extension }) => !extensions?.length || extensions.includes(extension))
    .map(({ extension, content }) => ({ path: stem + extension, bytes: Buffer.from(content) }));
}

function compareWithDisk({ path, bytes }: Output): "new" | "same" | "changed" {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) return "new";
  return found.isFile() && found.size === bytes.length && readFileSync(path).equals(bytes) ? "same" : "changed";
}

function assertDistinct(outputs: Output[]): void {
  const places = outputs.map(({ path }) => resolveOutputPath(path));
  const twice = outputs.find((_, index) => places.indexOf(places[index]!) < index);
  if (twice) throw new UsageError(`${twice.path} would be written twice: give -o a folder, and each song its own name`);
}

/** No file is put in place until all have been written. */
function writeAll(outputs: Output[]): void {
  const files: WholeFile[] = [];
  try {
    for (const { path, bytes } of outputs) {
      if (path !== "-") mkdirSync(dirname(path), { recursive: true });
      files.push(openWholeFile(path));
      files.at(-1)!.write(bytes);
    }
    for (const file of files) file.commit();
  } finally {
    for (const file of files) file.discard();
  }
}

/** Writes, lists or prints the outputs, as the flags say. A file that would not change is left alone. */
export function deliver(outputs: Output[], { stdout, output, list, neverOverwrite }: CompileFlags): void {
  if (stdout || output === "-") {
    writeAll([{ path: "-", bytes: Buffer.concat(outputs.map(({ bytes }) => bytes)) }]);
    return;
  }
  assertDistinct(outputs);
  const due = outputs.filter((each) => compareWithDisk(each) !== "same");
  if (list) {
    for (const { path } of due) console.log(path);
    return;
  }
  const existing = neverOverwrite && due.find((each) => compareWithDisk(each) === "changed");
  if (existing) throw new Error(`${existing.path} would be overwritten, which -n forbids`);
  writeAll(due);
}
