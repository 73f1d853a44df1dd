/** Sends `midimessage` events as a Web MIDI input does. It keeps the process alive until it is closed. */
export interface MidiInput extends EventTarget {
  readonly name: string;
  close(): void;
}

async function openSystem() {
  const { Input } = await import("@julusian/midi").catch((cause) => {
    throw new Error("MIDI input needs the optional package @julusian/midi, which could not be loaded", { cause });
  });
  try {
    const input = new Input();
    return { input, names: Array.from({ length: input.getPortCount() }, (_, port) => input.getPortName(port)) };
  } catch (cause) {
    throw new Error(`this computer's MIDI system could not be opened: ${(cause as Error).message}`, { cause });
  }
}

export async function listMidiInputs(): Promise<string[]> {
  const { input, names } = await openSystem();
  input.destroy();
  return names;
}

function choosePort(names: readonly string[], wanted: string | undefined): number {
  // Linux always lists a loopback port, on which nobody plays.
  if (wanted === undefined)
    return Math.max(
      names.findIndex((name) => !/midi through/i.test(name)),
      Math.min(0, names.length - 1),
    );
  if (names.includes(wanted)) return names.indexOf(wanted);
  return names.findIndex((name) => name.toLowerCase().includes(wanted.toLowerCase()));
}

/** Opens the input whose name contains `name`, or the first one. */
export async function openMidiInput(name?: string): Promise<MidiInput> {
  const { input, names } = await openSystem();
  const port = choosePort(names, name);
  try {
    if (names.length === 0) throw new Error("there is no MIDI input: connect a keyboard");
    if (port < 0) throw new Error(`there is no MIDI input "${name}": there are ${names.join(", ")}`);
    input.openPort(port);
  } catch (error) {
    input.destroy();
    throw error;
  }
  const target = Object.assign(new EventTarget(), { name: names[port]!, close: () => input.destroy() });
  input.on("message", (_, bytes) =>
    target.dispatchEvent(new MessageEvent("midimessage", { data: Uint8Array.from(bytes) })),
  );
  return target;
}
