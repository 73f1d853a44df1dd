import { fstatSync } from "node:fs";
import { writeAll } from "../node/whole-file.ts";

const STANDARD_ERROR = 2;

/** Looks at the file first, since opening `process.stderr` loads Node's streams and sockets: 10 ms of a short render. */
export const isErrorTerminal = (): boolean => fstatSync(STANDARD_ERROR).isCharacterDevice() && process.stderr.isTTY;

/** Prints a line on standard error. */
export function say(line: string): void {
  if (isErrorTerminal()) process.stderr.write(`${line}\n`);
  else writeAll(STANDARD_ERROR, Buffer.from(`${line}\n`));
}
