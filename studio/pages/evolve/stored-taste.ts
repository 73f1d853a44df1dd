import { type StoredTaste, Taste } from "timbrel/match";
import type { Value } from "../../model/value.ts";
import type { Studio } from "../../studio.ts";

export const NO_TASTE: StoredTaste = { version: 1, answers: [] };

const values = new WeakMap<Studio, Value<StoredTaste>>();

/** The user's answers, which the Evolve and Network pages share. */
export function storedTaste(studio: Studio): Value<StoredTaste> {
  if (!values.has(studio)) values.set(studio, studio.store.value("taste", 1, NO_TASTE));
  return values.get(studio)!;
}

/** @throws if what is stored is damaged, with the cure. */
export function openTaste(stored: StoredTaste): Taste {
  try {
    return new Taste(stored);
  } catch (cause) {
    throw new Error(`The stored taste cannot be read: ${(cause as Error).message}. Reset it to start again.`, {
      cause,
    });
  }
}
