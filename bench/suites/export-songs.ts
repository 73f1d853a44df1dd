import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Export, type ExportOptions, exportSong } from "timbrel/export";
import { readSong } from "timbrel/song";
import { findShared, findSongs, startTable } from "../support/measure.ts";
import { brotli, runJavaScript, runStreaming, runWasm } from "../support/players.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "whether every target plays the real songs as Sointu does, by fingerprint (takes about an hour)";

const MAIN = `
#include <stdio.h>
#include "song.h"
SUsample buffer[SU_BUFFER_LENGTH];
#ifdef SU_SYNC
float syncBuf[SU_SYNCBUFFER_LENGTH];
#endif
int main(void) {
  su_render_song(buffer);
  return fwrite(buffer, sizeof buffer, 1, stdout) != 1;
}`;

function runX86({ files }: Export, cwd: string, bits: 32 | 64): Float32Array {
  const run = (program: string, ...args: string[]) => execFileSync(program, args, { cwd, maxBuffer: 2 ** 30 });
  for (const { extension, content } of files) writeFileSync(join(cwd, `song${extension}`), content);
  writeFileSync(join(cwd, "main.c"), MAIN);
  run("nasm", "-f", `elf${bits}`, "song.asm");
  run("gcc", `-m${bits}`, "-static", "main.c", "song.o", "-o", "main");
  try {
    return new Float32Array(Uint8Array.from(run("./main")).buffer);
  } catch (error) {
    // Some kernels are built without support for 32-bit programs.
    if (bits === 64) throw error;
    return new Float32Array(Uint8Array.from(run("qemu-i386", "./main")).buffer);
  }
}

function collect(module: Uint8Array<ArrayBuffer>): Float32Array {
  const blocks: Uint8Array[] = [];
  runStreaming(module, (block) => blocks.push(new Uint8Array(block.slice().buffer)));
  return new Float32Array(Uint8Array.from(Buffer.concat(blocks)).buffer);
}

const moduleOf = ({ files }: Export) => files[0]!.content as Uint8Array<ArrayBuffer>;
const textOf = ({ files }: Export) => files[0]!.content as string;
/** The function that a page hands to its worker. */
const rendererOf = (page: string): string => /"postMessage\(\[\(",(.*),"\)\(\)/s.exec(page)![1]!;

const TARGETS: Record<
  string,
  [ExportOptions, (exported: Export, folder: string) => Float32Array | Promise<Float32Array>]
> = {
  "speed wasm": [{ arch: "wasm", optimize: "speed" }, (exported) => collect(moduleOf(exported))],
  "speed js": [{ arch: "js", optimize: "speed" }, (exported) => runJavaScript(textOf(exported))],
  "small wasm": [{ arch: "wasm" }, (exported) => runWasm(moduleOf(exported))],
  "small js": [{ arch: "js" }, (exported) => runJavaScript(textOf(exported))],
  html: [{ arch: "html" }, (exported) => runJavaScript(`let sync;export default${rendererOf(textOf(exported))}`)],
  "386": [{ arch: "386" }, (exported, folder) => runX86(exported, folder, 32)],
  amd64: [{ arch: "amd64" }, (exported, folder) => runX86(exported, folder, 64)],
};

export async function run({ wants, scratch, goal }: BenchContext): Promise<void> {
  const toolPath = findShared("tools/fingerprint.mjs");
  if (!toolPath) return console.log("../shared is missing, and with it the songs and their fingerprints.");
  const tool = await import(pathToFileURL(toolPath).href);
  const printRow = startTable("player", "bytes", "mean dB", "matches");
  const results: boolean[] = [];
  for (const [target, [options, play]] of Object.entries(TARGETS)) {
    for (const path of findSongs()) {
      const name = `${target} ${basename(path, ".yml")}`;
      if (!wants(name)) continue;
      const exported = await exportSong(readSong(readFileSync(path)), { ...options, compress: brotli });
      const heard = tool.fingerprint({ channels: 2, samples: await play(exported, scratch) });
      const { matches, meanDb } = tool.compare(heard, tool.readFingerprint(path.replace(/yml$/, "json.gz")));
      printRow(name, exported.compressedSize, meanDb.toFixed(3), matches ? "yes" : "NO");
      results.push(matches);
    }
  }
  goal("every player matches", `${results.filter(Boolean).length} of ${results.length}`, results.every(Boolean));
}
