import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Export, type ExportOptions, exportSong } from "timbrel/export";
import { readSong } from "timbrel/song";
import { isEmulated, runPlayer } from "../../test/support/x86-player.ts";
import { findShared, findSongs, startTable } from "../support/measure.ts";
import { brotli, runJavaScript, runStreaming, runWasm } from "../support/players.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "whether every target plays the real songs as Sointu does, by fingerprint (takes about an hour)";

function runX86({ files }: Export, folder: string, arch: "386" | "amd64"): Float32Array {
  for (const { extension, content } of files) writeFileSync(join(folder, `song${extension}`), content);
  const frames = Number(/SU_LENGTH_IN_SAMPLES +(\d+)/.exec(readFileSync(join(folder, "song.h"), "utf8"))![1]);
  return new Float32Array(Uint8Array.from(runPlayer(folder, arch, { isLong: true })).buffer, 0, 2 * frames);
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
  "386": [{ arch: "386" }, (exported, folder) => runX86(exported, folder, "386")],
  amd64: [{ arch: "amd64" }, (exported, folder) => runX86(exported, folder, "amd64")],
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
      const note = target === "386" && isEmulated(scratch, target) ? ", as 64-bit code" : "";
      const exported = await exportSong(readSong(readFileSync(path)), { ...options, compress: brotli });
      const heard = tool.fingerprint({ channels: 2, samples: await play(exported, scratch) });
      const { matches, meanDb } = tool.compare(heard, tool.readFingerprint(path.replace(/yml$/, "json.gz")));
      printRow(name + note, exported.compressedSize, meanDb.toFixed(3), matches ? "yes" : "NO");
      results.push(matches);
    }
  }
  goal("every player matches", `${results.filter(Boolean).length} of ${results.length}`, results.every(Boolean));
}
