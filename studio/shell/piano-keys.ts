import { keyName } from "../model/commands.ts";
import { noteOf, semitoneOfKey } from "../model/notes.ts";
import type { Studio } from "../studio.ts";
import { scopesOf, takesText } from "./keys.ts";

/** Types a key into the order list, or an effect track. Returns whether it was a digit there. */
function typeDigit({ tracker: { entry }, commands }: Studio, event: KeyboardEvent, radix: 16 | 36): boolean {
  const digit = Number.parseInt(
    /^Digit(\d)$/.exec(event.code)?.[1] ?? (event.key.length === 1 ? event.key : ""),
    radix,
  );
  if (Number.isNaN(digit) || (event.shiftKey && !/^\w$/.test(event.key))) return false;
  commands.attempt(() => (radix === 16 ? entry.hexDigit(digit) : entry.pattern(digit)));
  return true;
}

function play({ tracker: { entry, performer }, commands }: Studio, event: KeyboardEvent, enter: boolean): boolean {
  const semitone = semitoneOfKey(event.code);
  if (semitone === undefined || event.shiftKey) return false;
  if (!event.repeat) commands.attempt(() => performer.press(event.code, noteOf(entry.octave.get(), semitone), enter));
  return true;
}

function take(studio: Studio, event: KeyboardEvent): boolean {
  const target = event.target as Element;
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return false;
  if (studio.page.get().id !== "song" || takesText(target) || target.closest("dialog, [role=menu]")) return false;
  // A key that the user has given to a command is no longer a note.
  if (Object.values(studio.commands.keymap.get()).flat().includes(keyName(event)!)) return false;
  const scopes = studio.tracker.performer.recording.get() ? [] : scopesOf(target);
  if (scopes.includes("order")) return typeDigit(studio, event, 36);
  if (scopes.includes("notes") && studio.tracker.entry.isHex) return typeDigit(studio, event, 16);
  return play(studio, event, scopes.includes("notes"));
}

/** The letter keys on the song's page: they play the selected instrument, and in the score they write. */
export function listenForPiano(studio: Studio): void {
  const { performer } = studio.tracker;
  document.addEventListener("keydown", (event) => take(studio, event) && event.preventDefault());
  document.addEventListener("keyup", (event) => performer.release(event.code));
  // The keys come up in another window.
  addEventListener("blur", () => {
    for (const key of performer.held.get().keys()) if (!key.startsWith("midi")) performer.release(key);
  });
}
