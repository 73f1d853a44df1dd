import { openFileSource } from "./audio-files/file-source.ts";

/** Windows' own bank, gm.dls, has 3.4 MB. */
const MAX_BANK_BYTES = 2 ** 28;

/** Reads a whole bank file, header and all, as the 16-bit words that sample oscillators count in. */
export function loadSampleBank(path: string): Int16Array {
  const source = openFileSource(path);
  try {
    if (source.size < 2) throw new Error(`${path}: the sample bank is empty`);
    if (source.size > MAX_BANK_BYTES) {
      throw new Error(`${path}: a sample bank may have up to ${MAX_BANK_BYTES / 2 ** 20} MiB`);
    }
    const words = new Int16Array(source.size >> 1);
    source.read(new Uint8Array(words.buffer), 0);
    return words;
  } finally {
    source.close();
  }
}
