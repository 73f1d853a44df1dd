/** An edit that cannot be made. Its message tells the user why. */
export class Refusal extends Error {}

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

/** The whole numbers from `from` up to, but without, `to`. */
export const range = (from: number, to: number): number[] =>
  Array.from({ length: Math.max(0, to - from) }, (_, index) => from + index);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const newId = (): string => Date.now().toString(36) + Math.random().toString(36).slice(2, 10);

/** Whether two pieces of plain data are equal. Parts that they share cost nothing. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const [left, right] = [a as Record<string, unknown>, b as Record<string, unknown>];
  const keys = Object.keys(left);
  return keys.length === Object.keys(right).length && keys.every((key) => isSame(left[key], right[key]));
}

/** The list with `count` items from index `from` moved so that they start at `to`. */
export function moved<T>(list: readonly T[], from: number, count: number, to: number): T[] {
  return list.toSpliced(from, count).toSpliced(to, 0, ...list.slice(from, from + count));
}
