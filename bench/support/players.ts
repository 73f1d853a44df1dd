import { brotliCompressSync } from "node:zlib";
import type { AudioStream } from "timbrel/audio";

type Module = Uint8Array<ArrayBuffer>;

const BLOCK_FRAMES = 16384;

export function cpuSeconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export function drain(stream: AudioStream): void {
  const block = new Float32Array(2 * BLOCK_FRAMES);
  while (stream.read(block) > 0);
}

function instantiate<Exports>(module: Module): Exports {
  const imports = { m: Math as unknown as WebAssembly.ModuleImports };
  return new WebAssembly.Instance(new WebAssembly.Module(module), imports).exports as Exports;
}

/** Runs a module by Sointu's contract. */
export function runWasm(module: Module): Float32Array {
  const { m, s, l } = instantiate<{ m: WebAssembly.Memory; s: WebAssembly.Global; l: WebAssembly.Global }>(module);
  return new Float32Array(m.buffer, s.value, l.value / 4);
}

/** Runs a speed player to its end, and hands each block to `take`. */
export function runStreaming(module: Module, take?: (block: Float32Array) => void): void {
  type Exports = { memory: WebAssembly.Memory; render(frames: number): number; output(): number };
  const { memory, render, output } = instantiate<Exports>(module);
  for (let frames = render(BLOCK_FRAMES); frames > 0; frames = render(BLOCK_FRAMES)) {
    take?.(new Float32Array(memory.buffer, output(), 2 * frames));
  }
}

export async function runJavaScript(source: string): Promise<Float32Array> {
  return (await import(`data:text/javascript;base64,${Buffer.from(source).toString("base64")}`)).default();
}

export const brotli = (bytes: Uint8Array): number => brotliCompressSync(bytes).length;
