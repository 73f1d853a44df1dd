import brotli from "brotli-wasm";
import type { Compressor } from "timbrel/export";

/** The measure that `timbrel compile` uses: the length after Brotli at its best. */
export async function loadCompressor(): Promise<Compressor> {
  const { compress } = await brotli;
  return (bytes) => compress(bytes, { quality: 11 }).length;
}
