import { brotliCompressSync } from "node:zlib";
import { ExportError, type ExportedFile } from "../../export/back-end.ts";
import { type Export, type ExportOptions, exportLibrary, exportSong } from "../../export/export-song.ts";
import { loadSong } from "../../node/song-files.ts";
import type { Song } from "../../song/types.ts";
import { addCompileOptions, type CompileFlags, checkFlags } from "../compile/options.ts";
import { deliver, findSongs, nameOf, type Output, place, stemOf } from "../compile/outputs.ts";
import { describeSize, formatCosts } from "../compile/report.ts";
import { say } from "../standard-error.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

/** Build scripts written for Sointu expect its library's name. */
const LIBRARY_NAME = "sointu";

async function loadOptions({
  arch,
  os,
  pcm16,
  rowSync,
  optimize,
  trials,
  samples,
}: CompileFlags): Promise<ExportOptions> {
  return {
    ...{ arch, os, pcm16, rowSync, optimize, trials },
    compress: (bytes) => brotliCompressSync(bytes).length,
    samples: samples === undefined ? undefined : (await import("../../node/sample-bank.ts")).loadSampleBank(samples),
  };
}

function announce(name: string, exported: Export, flags: CompileFlags): void {
  for (const warning of exported.warnings) say(`warning: ${name}: ${warning}`);
  if (!flags.quiet && !flags.list && !flags.report) say(describeSize(name, exported));
}

async function convert(song: Song, { json, yaml }: CompileFlags): Promise<ExportedFile[]> {
  const { writeSong } = await import("../../song/write.ts");
  return [
    ...(json ? [{ extension: ".json", content: writeSong(song, { format: "json" }) }] : []),
    ...(yaml ? [{ extension: ".yml", content: writeSong(song) }] : []),
  ];
}

async function compileSong(path: string, flags: CompileFlags, options: ExportOptions): Promise<ExportedFile[]> {
  const song = await loadSong(path);
  if (flags.json || flags.yaml) return convert(song, flags);
  if (flags.library && flags.arch !== "html") {
    const encode =
      flags.arch === "wasm" || flags.arch === "js"
        ? (await import("../../export/machine/library.ts")).encodePatch
        : (await import("../../export/x86/library.ts")).encodeX86Patch;
    return [{ extension: ".bin", content: encode(song.patch, { bpm: song.bpm, samples: options.samples }) }];
  }
  const exported = await exportSong(song, { ...options, name: nameOf(path) });
  announce(path, exported, flags);
  if (flags.report) {
    const costs = await (await import("../../export/costs.ts")).measureCosts(song, options);
    const print = flags.stdout || flags.list || flags.output === "-" ? say : console.log;
    print(`${describeSize(path, exported)}\n${formatCosts(costs)}`);
  }
  return exported.files;
}

async function compile(paths: string[], flags: CompileFlags): Promise<void> {
  checkFlags(flags, paths.length);
  const options = await loadOptions(flags);
  const outputs: Output[] = [];
  if (flags.library) {
    const stem = stemOf(LIBRARY_NAME, flags.output);
    const library = await exportLibrary({ ...options, name: nameOf(stem) });
    announce(stem, library, flags);
    outputs.push(...place(library.files, stem, flags));
  }
  for (const path of paths.flatMap(findSongs)) {
    const files = await compileSong(path, flags, options).catch((error) => {
      throw error instanceof ExportError ? new Error(`${path}: ${error.message}`, { cause: error }) : error;
    });
    outputs.push(...place(files, stemOf(path, flags.output), flags));
  }
  if (outputs.length === 0) throw new UsageError(`-e keeps none of the files that ${flags.arch} gives`);
  deliver(outputs, flags);
}

export const define: DefineVerb = (command) => {
  command
    .description("Exports songs as tiny players.")
    .argument("[song...]", "Sointu songs, folders of them, or - for standard input");
  addCompileOptions(command).action(compile);
};
