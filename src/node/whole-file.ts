import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { onInterrupt } from "./interrupt.ts";

/** A file being written. Until `commit`, whatever was at its path stays as it was. */
export interface WholeFile {
  /** False for standard output, pipes and devices, which take bytes as they come and only in order. */
  readonly seekable: boolean;
  /** Appends, or with a `position` overwrites. The bytes may be reused as soon as this returns. */
  write(bytes: Uint8Array, position?: number): void;
  /** Puts the finished file in place. */
  commit(): void;
  /** Drops what was written. Does nothing after `commit`, so it belongs in a `finally`. */
  discard(): void;
}

/** Whoever read the pipe has stopped, as `head` does. The command ends quietly on it. */
export class ClosedPipeError extends Error {
  override readonly name = "ClosedPipeError";
}

const STANDARD_OUTPUT = 1;
const MAX_LINKS = 40;
const CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOENT: "its folder does not exist",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large for this disk",
  EROFS: "the disk is read-only",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its name is too long",
};

function explaining<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const name = path === "-" ? "standard output" : path;
    if (code === "EPIPE") throw new ClosedPipeError(`the reader of ${name} has closed it`, { cause });
    throw new Error(`cannot write ${name}: ${CAUSES[code] ?? message}`, { cause });
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
    } catch (error) {
      // A full pipe that someone made non-blocking: give its reader a millisecond.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Where a write to `path` lands, even through a link to a file that does not exist yet. */
export function resolveOutputPath(path: string): string {
  let target = resolve(path);
  try {
    for (let links = 0; links < MAX_LINKS; links++) {
      target = join(realpathSync(dirname(target)), basename(target));
      target = resolve(dirname(target), readlinkSync(target));
    }
  } catch {
    // Not a link, or not there: this is the end of the chain.
  }
  return target;
}

function openInPlace(path: string): WholeFile {
  const descriptor = path === "-" ? STANDARD_OUTPUT : openSync(path, "w");
  let open = path !== "-";
  const close = (): void => {
    if (open) closeSync(descriptor);
    open = false;
  };
  return {
    seekable: false,
    write(bytes, position) {
      if (position !== undefined) throw new Error(`cannot go back in ${path}: it is not a regular file`);
      explaining(path, () => writeAll(descriptor, bytes));
    },
    commit: close,
    discard: close,
  };
}

function inheritAccess(descriptor: number, old: Stats): void {
  try {
    fchmodSync(descriptor, old.mode & 0o777);
    fchownSync(descriptor, old.uid, old.gid);
  } catch {
    // Only root may give a file away, and some disks have no modes.
  }
}

function openBeside(path: string, old: Stats | undefined): WholeFile {
  const target = resolveOutputPath(path);
  if (old) accessSync(target, constants.W_OK);
  const draft = join(dirname(target), `.timbrel-${process.pid}-${Math.random().toString(36).slice(2)}.part`);
  const forget = onInterrupt(() => rmSync(draft, { force: true }));
  let descriptor: number | undefined;
  const close = (): void => {
    const closing = descriptor;
    descriptor = undefined;
    if (closing !== undefined) closeSync(closing);
  };
  try {
    descriptor = openSync(draft, "wx");
  } catch (error) {
    forget();
    throw error;
  }
  if (old) inheritAccess(descriptor, old);
  return {
    seekable: true,
    write: (bytes, position) => explaining(path, () => writeAll(descriptor!, bytes, position)),
    commit() {
      explaining(path, () => {
        close();
        renameSync(draft, target);
      });
      forget();
    },
    discard() {
      close();
      rmSync(draft, { force: true });
      forget();
    },
  };
}

/**
 * Starts a file that appears whole or not at all: it grows under a hidden name, which an exit or a signal removes, and
 * `commit` renames it. A replaced file keeps its permissions, and a symbolic link keeps pointing at it. `-` (standard
 * output), pipes and devices are written directly.
 *
 * Node sees Ctrl-C only between turns of its event loop, so a long writer should await `letSignalsIn` now and then.
 */
export function openWholeFile(path: string): WholeFile {
  return explaining(path, () => {
    // By its name, standard output could lead to a file that the shell is appending to.
    if (path === "-" || path === "/dev/stdout") return openInPlace("-");
    const old = statSync(path, { throwIfNoEntry: false });
    const namesFolder = path.endsWith("/") || path === "";
    return namesFolder || (old && !old.isFile()) ? openInPlace(path) : openBeside(path, old);
  });
}

/** Writes text (as UTF-8) or bytes through `openWholeFile`. */
export function writeWholeFile(path: string, content: string | Uint8Array): void {
  const file = openWholeFile(path);
  try {
    file.write(typeof content === "string" ? Buffer.from(content) : content);
    file.commit();
  } finally {
    file.discard();
  }
}
