import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createSong, createUnit, readSong, type Song } from "timbrel/song";
import { compilePatch } from "timbrel/synth";
import { Commands } from "../../studio/model/commands.ts";
import { Editor } from "../../studio/model/editor.ts";
import { Messages } from "../../studio/model/messages.ts";
import { createTracker } from "../../studio/model/tracker.ts";
import { Player } from "../../studio/sound/player.ts";
import { Transport } from "../../studio/sound/transport.ts";
import { ROOT } from "../support/command.ts";

export const DEMO_PATH = join(ROOT, "examples/demo.yml");
export const demo = () => readSong(readFileSync(DEMO_PATH));

export const sine = (name = "Sine") => ({
  name,
  numVoices: 1,
  units: [
    createUnit("envelope", { attack: 0, sustain: 128, release: 32 }),
    createUnit("oscillator", { gain: 128 }),
    createUnit("mulp"),
    createUnit("pan"),
    createUnit("out"),
  ],
});

/** 440 Hz for four patterns of two seconds. */
export function toneSong(): Song {
  const tracks = [{ numVoices: 1, order: [0, -1, -1, -1], patterns: [[81, ...Array(15).fill(1)]] }];
  return { ...createSong([sine()]), score: { rowsPerPattern: 16, length: 4, tracks } };
}

export const rmsOf = (samples: Float32Array) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

/** Of a simple wave, from its first and last rising zero crossings. */
export function frequencyOf(samples: Float32Array, sampleRate = 44100) {
  const rising = [...samples.keys()].filter((at) => samples[at - 1] < 0 && samples[at] >= 0);
  return ((rising.length - 1) * sampleRate) / (rising.at(-1)! - rising[0]);
}

/** The studio without a browser. Messages are cloned, as they are between threads. */
export function rig(song: Song) {
  const editor = new Editor(song);
  const messages = new Messages();
  const faults: string[] = [];
  const counts = { compiles: 0, frames: 0 };
  const player = new Player((message) => {
    if (message.type === "fault" && message.instrument === undefined) faults.push(message.message);
    transport.receive(message);
  });
  const transport: Transport = new Transport(editor, messages, {
    send: (message) => player.receive(structuredClone(message)),
    now: () => counts.frames / 44100,
    async compile(patch, bpm) {
      counts.compiles++;
      return compilePatch(patch, { bpm });
    },
  });
  const tracker = createTracker(editor, transport);
  const commands = new Commands(messages);
  commands.add(tracker.commands);
  return {
    ...tracker,
    editor,
    messages,
    transport,
    commands,
    faults,
    counts,
    run(...ids: string[]) {
      for (const id of ids) commands.run(id);
    },
    /** The left channel of the next seconds. */
    hear(seconds: number) {
      const block = new Float32Array(256);
      const left = new Float32Array(128 * Math.ceil((seconds * 44100) / 128));
      for (let start = 0; start < left.length; start += 128, counts.frames += 128) {
        player.render(block, counts.frames / 44100);
        for (let frame = 0; frame < 128; frame++) left[start + frame] = block[2 * frame];
      }
      return left;
    },
  };
}
