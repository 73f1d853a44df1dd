import { get, int, set, stepUntil } from "./wasm/code.ts";
import { FunctionBuilder, ModuleBuilder, V128 } from "./wasm/module.ts";
import { loadVector, SIMD, simd, splatInt, storeVector } from "./wasm/vector.ts";

/** The memory has the largest magnitude of each lane, and then a piece of the samples small enough to stay cached. */
const LANES = 4;
const PIECE = 4096;

interface Scanner {
  memory: WebAssembly.Memory;
  scan(bytes: number): void;
}

function compileScanner(): Scanner {
  const scan = new FunctionBuilder();
  const [position, largest, magnitudeBits] = [scan.local(), scan.local(V128), scan.local(V128)];
  const magnitude = simd(SIMD.and, loadVector(get(position), 4 * LANES), get(magnitudeBits));
  scan.body = [
    set(magnitudeBits, splatInt(int(0x7fffffff))),
    set(largest, loadVector(int(0))),
    // Without their sign, floats sort as integers do, and those compare faster.
    stepUntil(position, get(0), 4 * LANES, set(largest, simd(SIMD.maxUnsigned, get(largest), magnitude))),
    storeVector(int(0), 0, get(largest)),
  ];
  const module = new ModuleBuilder();
  module.add(scan, "scan");
  module.memoryBytes = 4 * (LANES + PIECE);
  return new WebAssembly.Instance(new WebAssembly.Module(module.encode())).exports as unknown as Scanner;
}

/** Keeps the largest magnitude among the samples that it is given. */
export class PeakFinder {
  readonly #scanner = compileScanner();
  readonly #floats = new Float32Array(this.#scanner.memory.buffer);

  get peak(): number {
    return Math.max(...this.#floats.subarray(0, LANES));
  }

  add(samples: Float32Array): void {
    for (let start = 0; start < samples.length; start += PIECE) {
      const piece = samples.subarray(start, start + PIECE);
      this.#floats.set(piece, LANES);
      // A last vector that is not full ends in samples that were counted before.
      this.#scanner.scan(4 * piece.length);
    }
  }
}
