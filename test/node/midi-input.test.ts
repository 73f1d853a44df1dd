import { EventEmitter } from "node:events";
import { expect, it, vi } from "vitest";
import { listMidiInputs, openMidiInput } from "../../src/node/index.ts";

// No MIDI hardware can be counted on, so this stands in for the add-on.
const system = vi.hoisted(() => ({ ports: [], last: undefined }));
vi.mock("@julusian/midi", () => ({
  Input: class extends EventEmitter {
    openPort = vi.fn();
    destroy = vi.fn();
    constructor() {
      super();
      system.last = this;
    }
    getPortCount = () => system.ports.length;
    getPortName = (port) => system.ports[port];
  },
}));

it("opens the first real input and passes its messages on", async () => {
  system.ports = ["Midi Through Port-0", "Keys 49", "Pads"];
  const input = await openMidiInput();
  const received = [];
  input.addEventListener("midimessage", (event) => received.push([...event.data]));
  system.last.emit("message", 0, [0x90, 60, 100]);
  input.close();
  expect([input.name, received]).toEqual(["Keys 49", [[0x90, 60, 100]]]);
  expect(system.last.openPort).toHaveBeenCalledWith(1);
  expect(system.last.destroy).toHaveBeenCalled();
});

it("chooses by part of a name, and says what there is otherwise", async () => {
  system.ports = ["Keys 49", "Pads"];
  expect(await listMidiInputs()).toEqual(system.ports);
  expect((await openMidiInput("pad")).name).toBe("Pads");
  await expect(openMidiInput("drum")).rejects.toThrow('no MIDI input "drum": there are Keys 49, Pads');
  system.ports = [];
  await expect(openMidiInput()).rejects.toThrow("connect a keyboard");
});
