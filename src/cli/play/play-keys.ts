import { openMidiInput } from "../../node/playback/midi-input.ts";
import { type KeyboardOptions, keyboard } from "../../synth/playback/keyboard.ts";
import { type DeviceFlags, listen } from "./listen.ts";

/** Plays what comes from a MIDI input until Ctrl-C. `port` is part of the input's name, or true for the first one. */
export async function playKeys(port: string | true, options: KeyboardOptions, flags: DeviceFlags): Promise<void> {
  const input = await openMidiInput(port === true ? undefined : port);
  try {
    const sound = keyboard(input, options);
    if (!flags.quiet) console.error(`Playing from ${input.name}. Ctrl-C stops.`);
    await listen(sound.stream(), flags, { live: true });
  } finally {
    input.close();
  }
}
