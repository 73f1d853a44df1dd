import { brotliCompressSync } from "node:zlib";
import { type ExportOptions, exportSong } from "timbrel/export";
import { ENCODINGS } from "../../src/export/back-end.ts";

/** The small web players in each encoding, whether or not the search would choose it. */
export const PLAYERS = (["js", "wasm"] as const).flatMap((arch) =>
  ENCODINGS.map((encoding) => [arch, encoding] as const),
);

export const brotli = (bytes: Uint8Array) => brotliCompressSync(bytes).length;

export const fileOf = ({ files }, extension: string) => files.find((file) => file.extension === extension).content;

export const importSource = (source: string) =>
  import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(source).toString("base64")}`);

/** Runs a module by Sointu's contract. */
export function runWasm(bytes: Uint8Array<ArrayBuffer>) {
  const { m, s, l, t, y, z } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { m: Math }).exports;
  const samples = new (t.value ? Int16Array : Float32Array)(m.buffer.slice(s.value, s.value + l.value));
  return { samples, sync: y && new Float32Array(m.buffer, y.value, z.value / 4) };
}

/** Runs a speed player, in blocks that match neither its own nor the rows. */
export function runStreaming(bytes: Uint8Array<ArrayBuffer>) {
  const { memory, render, output, sync, syncCount } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  const played = { samples: [], sync: [] };
  for (let frames = render(1000); frames > 0; frames = render(1000)) {
    played.samples.push(...new Float32Array(memory.buffer, output(), 2 * frames));
    played.sync.push(...new Float32Array(memory.buffer, sync(), syncCount()));
  }
  return played;
}

export async function runJs(source: string) {
  const module = await importSource(source);
  return { samples: module.default(), sync: module.sync };
}

/** Exports a song and runs the player. */
export async function play(song, arch: "js" | "wasm", options: Partial<ExportOptions> = {}) {
  const exported = await exportSong(song, { arch, ...options });
  if (arch === "wasm" && options.optimize === "speed") return runStreaming(fileOf(exported, ".wasm"));
  return arch === "js" ? runJs(fileOf(exported, ".js")) : runWasm(fileOf(exported, ".wasm"));
}

/** With this as `compress`, the search takes every change that it tries, so the encoding that it ends on is arbitrary. */
export const anySize = () => 0;
