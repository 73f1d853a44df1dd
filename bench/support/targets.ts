import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Export, ExportOptions } from "timbrel/export";
import { runPlayer } from "../../test/support/x86-player.ts";
import { runJavaScript, runStreaming, runWasm } from "./players.ts";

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

/** How to export for each target, and how to play the result. */
export const TARGETS: Record<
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
