import type { Performer } from "./performer.ts";

const NOTE_OFF = 0x80;
const NOTE_ON = 0x90;
const CONTROL = 0xb0;
const SUSTAIN = 64;
const ALL_SOUND_OFF = 120;
const ALL_NOTES_OFF = 123;
const NOTE_OFFSET = 12;

/** Returns what plays a MIDI message. Songs have no velocity, so what is heard has none either. */
export function midiPlayer(performer: Performer, shouldEnter: () => boolean): (message: ArrayLike<number>) => void {
  /** The keys that were let go under the pedal, while that is down. */
  let sustained: Set<string> | undefined;
  return (message) => {
    const [status = 0, number = 0, value = 0] = Array.from(message);
    const [kind, key] = [status & 0xf0, `midi ${status & 0x0f} ${number}`];
    if (kind === NOTE_ON && value > 0) {
      sustained?.delete(key);
      performer.release(key);
      performer.press(key, number + NOTE_OFFSET, shouldEnter());
    } else if (kind === NOTE_ON || kind === NOTE_OFF) {
      if (sustained) sustained.add(key);
      else performer.release(key);
    } else if (kind === CONTROL && number === SUSTAIN) {
      if (value < 64) for (const each of sustained ?? []) performer.release(each);
      sustained = value < 64 ? undefined : (sustained ?? new Set());
    } else if (kind === CONTROL && (number === ALL_NOTES_OFF || number === ALL_SOUND_OFF)) performer.releaseAll();
  };
}
