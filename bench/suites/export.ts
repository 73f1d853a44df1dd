import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type ExportOptions, exportSong } from "timbrel/export";
import { readSong, type Song, writeSong } from "timbrel/song";
import { renderSong } from "timbrel/synth";
import { findShared, findSongs, geometricMean, runPeer, startTable } from "../support/measure.ts";
import { brotli, cpuSeconds, drain, runStreaming, runWasm } from "../support/players.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "the sizes of exported players after Brotli, and how fast they render, against Sointu's";
export const peers = { "sointu-compile": "Sointu's compiler; called with -arch=wasm -o FOLDER SONG" };

/** The small players are timed on the start of each song, as they take about as long to render as to play. */
const TIMED_PATTERNS = 4;

const wasmOf = async (song: Song, options: Partial<ExportOptions> = {}) =>
  (await exportSong(song, { arch: "wasm", ...options })).files[0]!.content as Uint8Array<ArrayBuffer>;

/** From the table in the reference material. */
function sointuSizes(name: string): { "386": number; wasm: number } | undefined {
  const path = findShared("reference/sointu/README.md");
  const row =
    path && readFileSync(path, "utf8").match(new RegExp(`^\\| ${name} \\|.* (\\d+) \\| \\d+ \\| (\\d+) \\|$`, "m"));
  return row ? { "386": Number(row[1]), wasm: Number(row[2]) } : undefined;
}

async function measureSizes(context: BenchContext, songs: [string, Song][]): Promise<void> {
  const archs = ["js", "wasm", "html", "386", "amd64"] as const;
  const printRow = startTable("bytes", ...archs, "speed wasm", "speed js", "Sointu wasm", "Sointu 386");
  const ratios = { js: [] as number[], wasm: [] as number[], "386": [] as number[] };
  let largest = 0;
  for (const [name, song] of songs) {
    const size = async (options: ExportOptions) =>
      (await exportSong(song, { compress: brotli, ...options })).compressedSize;
    const sizes: Record<string, number> = {};
    for (const arch of archs) sizes[arch] = await size({ arch });
    const speed = [await size({ arch: "wasm", optimize: "speed" }), await size({ arch: "js", optimize: "speed" })];
    const theirs = sointuSizes(name);
    printRow(name, ...archs.map((arch) => sizes[arch]!), ...speed, theirs?.wasm ?? "-", theirs?.[386] ?? "-");
    largest = Math.max(largest, ...speed);
    if (!theirs) continue;
    for (const arch of ["js", "wasm", "386"] as const)
      ratios[arch].push(sizes[arch]! / theirs[arch === "js" ? "wasm" : arch]);
  }
  for (const [arch, most] of [
    ["js", 0.85],
    ["wasm", 0.95],
    ["386", 1.1],
  ] as const) {
    const mean = geometricMean(ratios[arch]);
    if (ratios[arch].length > 0)
      context.goal(`${arch} at most ${most} of Sointu's size`, mean.toFixed(3), mean <= most);
  }
  context.goal("every speed player under 16 kB", `${largest} bytes`, largest < 16_000);
}

async function timeSointu(command: string, song: Song, folder: string): Promise<number> {
  const { default: createWabt } = await import("wabt");
  writeFileSync(join(folder, "start.yml"), writeSong(song));
  runPeer(command, ["-arch=wasm", "-o", `${folder}/`, join(folder, "start.yml")]);
  const { buffer } = (await createWabt())
    .parseWat("start.wat", readFileSync(join(folder, "start.wat"), "utf8"))
    .toBinary({});
  return cpuSeconds(() => runWasm(new Uint8Array(buffer)));
}

async function measureSpeeds(context: BenchContext, songs: [string, Song][]): Promise<void> {
  const printRow = startTable("CPU seconds", "render", "speed wasm", "wasm, start", "Sointu, start");
  const command = context.peers["sointu-compile"];
  const [againstRender, againstSointu] = [[] as number[], [] as number[]];
  for (const [name, song] of songs) {
    const start = { ...song, score: { ...song.score, length: Math.min(song.score.length, TIMED_PATTERNS) } };
    const [streaming, small] = [
      await wasmOf(song, { optimize: "speed", compress: brotli, trials: 0 }),
      await wasmOf(start),
    ];
    const render = cpuSeconds(() => drain(renderSong(song)));
    const speed = cpuSeconds(() => runStreaming(streaming));
    const ours = cpuSeconds(() => runWasm(small));
    const theirs = command && sointuSizes(name) ? await timeSointu(command, start, context.scratch) : undefined;
    printRow(name, ...[render, speed, ours, theirs].map((seconds) => seconds?.toFixed(2) ?? "-"));
    againstRender.push(speed / render);
    if (theirs) againstSointu.push(ours / theirs);
  }
  const [slowest, slowestSmall] = [Math.max(...againstRender), Math.max(...againstSointu)];
  context.goal("speed player at most 1.5 × as long as render", `${slowest.toFixed(2)} ×`, slowest <= 1.5);
  if (againstSointu.length > 0)
    context.goal("wasm no slower than Sointu's", `${slowestSmall.toFixed(2)} ×`, slowestSmall <= 1);
}

export async function run(context: BenchContext): Promise<void> {
  const songs = findSongs().map((path): [string, Song] => [basename(path, ".yml"), readSong(readFileSync(path))]);
  const wanted = (part: string) => songs.filter(([name]) => context.wants(`${part} ${name}`));
  if (wanted("size").length > 0) await measureSizes(context, wanted("size"));
  if (wanted("speed").length > 0) await measureSpeeds(context, wanted("speed"));
}
