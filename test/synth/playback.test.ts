import { getEventListeners } from "node:events";
import { describe, expect, it } from "vitest";
import { concat, midiToPitch, silence } from "../../src/audio/index.ts";
import { presetInstrument } from "../../src/song/presets/index.ts";
import { renderSong } from "../../src/synth/index.ts";
import { keyboard, songSound } from "../../src/synth/playback/index.ts";
import { amplitudeAt } from "../support/signals.ts";
import { instrument, maxDifference, oscillator, peakOf, readSamples, songOf, unit } from "../support/songs.ts";

const GATE = unit("envelope", { attack: 16, sustain: 128, release: 16, gain: 128 });
const SINE = instrument([GATE, oscillator(), unit("mulp"), unit("push"), unit("out", { stereo: 1, gain: 128 })]);

it("a song is a sound that can be cut, joined and repeated", () => {
  const song = songOf([SINE], [[69, 1, 81]]);
  const sound = songSound(song);
  const head = readSamples(renderSong(song, { to: 0.25 }));
  expect([sound.channels, sound.frames]).toEqual([2, 3 * 4410]);
  const samples = readSamples(concat(silence(0.01), sound.timed(0.25).repeat(2)).stream());
  expect(maxDifference(samples, [...new Array(882).fill(0), ...head, ...head])).toBe(0);
});

function connect(options?) {
  const input = new EventTarget();
  const stream = keyboard(input, options).mono().stream();
  /** Sends messages, and gives the next 0.2 s. */
  const hear = (...messages) => {
    for (const bytes of messages)
      input.dispatchEvent(new MessageEvent("midimessage", { data: Uint8Array.from(bytes) }));
    const block = new Float32Array(8820);
    return block.subarray(0, stream.read(block));
  };
  return { input, stream, hear };
}
const levelsOf = (samples, notes) => notes.map((note) => Number(amplitudeAt(samples, midiToPitch(note)).toFixed(2)));

describe("a keyboard with an instrument", () => {
  it("plays chords on any channel, by velocity, and takes velocity 0 as a release", () => {
    const { hear } = connect({ instrument: SINE });
    expect(peakOf(hear())).toBe(0);
    expect(levelsOf(hear([0x90, 69, 127], [0x9f, 76, 90]), [69, 76])).toEqual([1, 0.5]);
    expect(levelsOf(hear([0x90, 69, 0]), [69, 76])).toEqual([0, 0.5]);
    expect(levelsOf(hear([0x8f, 76, 64], [0xf8], []), [69, 76])).toEqual([0, 0]);
  });

  it("uses a free voice before it takes the oldest note's", () => {
    const { hear } = connect({ instrument: SINE, voices: 2 });
    const notes = [60, 67, 72, 79];
    expect(levelsOf(hear([0x90, 60, 127], [0x90, 67, 127], [0x80, 67, 0], [0x90, 72, 127]), notes)).toEqual([
      1, 0, 1, 0,
    ]);
    expect(levelsOf(hear([0x90, 79, 127], [0x80, 60, 0]), notes)).toEqual([0, 0, 1, 1]);
  });

  it("follows the pedal, the bend wheel and all-notes-off", () => {
    const { hear } = connect({ instrument: SINE });
    expect(levelsOf(hear([0xb0, 64, 127], [0x90, 69, 127], [0x80, 69, 0], [0x90, 81, 127]), [69, 81])).toEqual([1, 1]);
    expect(levelsOf(hear([0xb0, 64, 0], [0xe0, 0, 0]), [67, 79, 81])).toEqual([0, 1, 0]);
    expect(levelsOf(hear([0xb0, 123, 0]), [79])).toEqual([0]);
  });

  it("rings on in a master chain, and stops listening when closed", () => {
    const tail = (master) => {
      const { hear, stream, input } = connect({ instrument: presetInstrument("square-lead"), master });
      hear([0x90, 69, 127]);
      hear([0x80, 69, 0]);
      const peak = peakOf(hear());
      stream.close();
      expect(getEventListeners(input, "midimessage")).toEqual([]);
      return peak;
    };
    expect(tail(undefined)).toBe(0);
    expect(tail(presetInstrument("master-hall"))).toBeGreaterThan(1e-3);
  });
});

describe("a keyboard with no instrument", () => {
  it("is nine sines, averaged over the held notes, an octave down on channel 1", () => {
    const { hear } = connect();
    const weights = [0.18, 0.15, 0.7, 0.62, 1, 0.52, 0.4, 0.4, 0.4].map((weight) => Number((weight / 4.37).toFixed(2)));
    const partials = [0, 12, 19, 24, 31, 34, 36, 38, 40].map((semitones) => 57 + semitones);
    expect(levelsOf(hear([0x90, 69, 1]), partials)).toEqual(weights);
    expect(levelsOf(hear([0x9c, 58, 127]), [57 + 31, 58 + 31])).toEqual([0.11, 0.11]);
  });

  it("ramps down on release, and ends on pitch bend", () => {
    const { hear } = connect();
    const last = hear([0x91, 30, 100]).at(-1);
    const released = hear([0x91, 30, 0]);
    expect(Math.abs(released[0] - last)).toBeLessThan(0.03);
    expect(peakOf(released.subarray(0, 100))).toBeGreaterThan(0.05);
    expect(peakOf(released.subarray(230))).toBe(0);
    expect(hear([0xe0, 0, 65]).length).toBe(0);
  });
});
