import { LIVE_LIMITS } from "./limits.ts";

/** Commands (`"@kick"`), lists that run in place, functions of the process, and values. */
export type Program = readonly unknown[];

/** A program is refused, and nothing of it has started. */
export class ProgramError extends Error {
  override readonly name = "ProgramError";
  /** The indexes that lead through the program's lists to the item at fault. */
  path: number[] = [];
  /** For a program read from text: counted from 1, and as offsets in the text. */
  place: { line: number; column: number; from: number; to: number } | undefined;
}

export const refusal = (message: string, path: readonly number[]): ProgramError =>
  Object.assign(new ProgramError(message), { path: [...path] });

export const isCommand = (item: unknown): item is string => typeof item === "string" && item.charCodeAt(0) === 64;

/** Copies every list, as lists keep their position in themselves. `visit` sees each other item, with its reused path. */
export function copyProgram(
  program: Program,
  visit?: (item: unknown, path: readonly number[], list: Program) => void,
): unknown[] {
  const path: number[] = [];
  let items = 0;
  const copy = (list: Program): unknown[] => {
    const depth = path.length;
    items += list.length;
    if (depth > LIVE_LIMITS.nesting) throw refusal(`Lists are nested over ${LIVE_LIMITS.nesting} deep`, path);
    if (items > LIVE_LIMITS.items) throw refusal(`The program has over ${LIVE_LIMITS.items} items`, path);
    const result = Array.from(list, (item, index) => {
      path[depth] = index;
      if (Array.isArray(item)) return copy(item);
      visit?.(item, path, list);
      return item;
    });
    path.length = depth;
    return result;
  };
  return copy(program);
}

/** The text form of a value, cut short for a message. */
export function sketch(value: unknown, room = 48): string {
  if (!Array.isArray(value)) {
    const text = typeof value === "function" ? value.name : Object(value) === value ? "{…}" : String(value);
    return text.length > room ? `${text.slice(0, room)}…` : text;
  }
  const parts: string[] = [];
  for (let left = room - 2; parts.length < value.length; left -= parts.at(-1)!.length + 1) {
    if (left <= 0) return `[${[...parts, "…"].join(" ")}]`;
    parts.push(sketch(value[parts.length], Array.isArray(value[parts.length]) ? left : 24));
  }
  return `[${parts.join(" ")}]`;
}
