import { midiPlayer } from "../model/midi.ts";
import type { Studio } from "../studio.ts";
import { scopesOf } from "./keys.ts";

/** Listens to every MIDI input, and to those that are plugged in later. Browsers ask the user first. */
export async function connectMidi(
  { tracker, transport, messages, store, page }: Studio,
  isQuiet = false,
): Promise<void> {
  if (!navigator.requestMIDIAccess) throw new Error("This browser has no MIDI.");
  const access = await navigator.requestMIDIAccess().catch(() => {
    throw new Error("The browser does not allow MIDI here.");
  });
  store.write("midi", 1, true);
  const shouldEnter = (): boolean =>
    page.get().id === "song" && scopesOf(document.activeElement).includes("notes") && !transport.playing.get();
  const play = midiPlayer(tracker.performer, shouldEnter);
  const listen = (): void => {
    for (const input of access.inputs.values()) input.onmidimessage = ({ data }) => data && play(data);
  };
  access.onstatechange = ({ port }) => {
    if (port?.state === "disconnected") tracker.performer.releaseAll();
    listen();
  };
  listen();
  const names = [...access.inputs.values()].map(({ name }) => name).join(", ");
  if (!isQuiet)
    messages.info(names ? `Listening to ${names}.` : "No MIDI keyboard yet. One will play once it is plugged in.");
}
