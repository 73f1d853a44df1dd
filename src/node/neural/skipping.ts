import { inputName } from "../audio-files/file-source.ts";

/** A file's name must not steer the terminal, nor break a line of output in two. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "?");

/** The line that says why a sound was left out, naming it once. */
export function describeSkip(path: string, error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  const name = inputName(path);
  const prefix = [`${name}: `, `cannot read ${name}: `].find((start) => message.startsWith(start)) ?? "";
  return printable(`skipped ${name}: ${message.slice(prefix.length)}`);
}
