import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { type ByteSource, toByteSource } from "../../audio/files/byte-source.ts";
import { joinBytes } from "../../audio/files/bytes.ts";

export interface FileSource extends ByteSource {
  close(): void;
}

const STANDARD_INPUT = 0;
/** A pipe cannot be read twice, so all of it is held in memory. */
const MAX_PIPED_BYTES = 2 ** 30;
const PIPE_BLOCK_BYTES = 1 << 16;
const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
};

/** How messages name an input. */
export function inputName(path: string): string {
  return path === "-" ? "standard input" : path;
}

function drain(descriptor: number): Uint8Array {
  const parts: Uint8Array[] = [];
  const block = new Uint8Array(PIPE_BLOCK_BYTES);
  for (let total = 0; total <= MAX_PIPED_BYTES; ) {
    try {
      const count = readSync(descriptor, block);
      if (count === 0) return joinBytes(parts);
      parts.push(block.slice(0, count));
      total += count;
    } catch (error) {
      // An empty pipe that someone made non-blocking: give its writer a millisecond.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
  throw new Error("a pipe may carry up to 1 GiB: save the audio as a file first");
}

function openSource(path: string): FileSource {
  const descriptor = path === "-" ? STANDARD_INPUT : openSync(path, "r");
  let isOpen = path !== "-";
  const close = () => {
    if (isOpen) closeSync(descriptor);
    isOpen = false;
  };
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return { ...toByteSource(drain(descriptor)), close };
    const read = (into: Uint8Array, offset: number) => {
      let done = 0;
      for (let count = 1; count > 0 && done < into.length; done += count) {
        count = readSync(descriptor, into, done, into.length - done, offset + done);
      }
      return done;
    };
    return { size: stats.size, read, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** Opens a file, a pipe or, for `-`, standard input. */
export function openFileSource(path: string): FileSource {
  try {
    return openSource(path);
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new Error(`cannot read ${inputName(path)}: ${CAUSES[code] ?? message}`, { cause });
  }
}
