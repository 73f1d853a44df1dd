import { checkWhole } from "../../audio/quantities.ts";
import { Sound, type SoundPass } from "../../audio/sounds/sound.ts";
import { capacity } from "../../audio/stream.ts";
import { assertValidPatch } from "../../song/check.ts";
import type { Instrument } from "../../song/types.ts";
import { FastSynthesizer } from "../fast/fast-synthesizer.ts";
import type { Engine } from "../render-song.ts";
import type { SynthesizerOptions } from "../synthesizer.ts";
import { InstrumentPlayer, keyboardPatch } from "./instrument-player.ts";
import type { KeyPlayer } from "./key-player.ts";
import { OrganPlayer } from "./organ-player.ts";

export interface KeyboardOptions extends SynthesizerOptions {
  /** Without one the keyboard is a mono organ of nine sines, on which channel 1 sounds an octave down. */
  instrument?: Instrument | undefined;
  /** How many notes of the instrument can sound at once, 8 by default. */
  voices?: number | undefined;
  /** An instrument that comes after it, such as a reverb. */
  master?: Instrument | undefined;
  /** Pitch bend on channel 1 ends the sound instead of bending it. On by default only for the organ. */
  endOnBend?: boolean | undefined;
  engine?: Engine | undefined;
}

const STATUS = { noteOff: 0x80, noteOn: 0x90, control: 0xb0, bend: 0xe0 };
const CONTROL = { pedal: 64, soundOff: 120, notesOff: 123 };
const BEND_SEMITONES = 2;

/** Turns MIDI messages into presses and releases. */
class KeyState {
  readonly #player: KeyPlayer;
  readonly #firstChannelShift: number;
  /** The keys that sound, and whether each is still down or only kept by the pedal. */
  readonly #sounding = new Map<number, boolean>();
  readonly #pedals = new Set<number>();

  constructor(player: KeyPlayer, firstChannelShift: number) {
    this.#player = player;
    this.#firstChannelShift = firstChannelShift;
  }

  receive([status = 0, first = 0, second = 0]: Iterable<number>): void {
    const [kind, channel] = [status & 0xf0, status & 0x0f];
    const key = 128 * channel + first;
    if (kind === STATUS.noteOn && second > 0) {
      this.#sounding.set(key, true);
      this.#player.press(key, first + (channel === 0 ? this.#firstChannelShift : 0), second);
    } else if (kind === STATUS.noteOn || kind === STATUS.noteOff) {
      if (this.#sounding.has(key)) this.#sounding.set(key, false);
    } else if (kind === STATUS.bend) {
      this.#player.bend((BEND_SEMITONES * (128 * second + first - 8192)) / 8192);
    } else if (kind === STATUS.control) this.#control(channel, first, second);
    for (const [each, isDown] of this.#sounding) {
      if (isDown || this.#pedals.has(each >> 7)) continue;
      this.#sounding.delete(each);
      this.#player.release(each);
    }
  }

  #control(channel: number, control: number, value: number): void {
    if (control === CONTROL.pedal) this.#pedals[value >= 64 ? "add" : "delete"](channel);
    if (control !== CONTROL.soundOff && control !== CONTROL.notesOff) return;
    this.#pedals.delete(channel);
    for (const key of this.#sounding.keys()) if (key >> 7 === channel) this.#sounding.set(key, false);
  }
}

function instrumentPlayer(instrument: Instrument, options: KeyboardOptions): KeyPlayer {
  const { voices = 8, master, engine: Engine = FastSynthesizer, bpm, samples } = options;
  const patch = keyboardPatch(instrument, checkWhole("voices", voices, 1, 128), master);
  assertValidPatch(patch);
  return new InstrumentPlayer(new Engine(patch, { bpm, samples }), patch[0]!);
}

/**
 * What is played on a MIDI input, on any channel, as a sound. `input` is a Web MIDI input, one from `openMidiInput`,
 * or anything else that sends `midimessage` events with the bytes as their `data`.
 */
export function keyboard(input: EventTarget, options: KeyboardOptions = {}): Sound {
  const { instrument, endOnBend = !instrument } = options;
  const player = instrument ? instrumentPlayer(instrument, options) : new OrganPlayer();
  const channels = instrument ? 2 : 1;
  const open = (): SoundPass => {
    const keys = new KeyState(player, instrument ? 0 : -12);
    let ended = false;
    const listener = (event: Event) => {
      const data = (event as MIDIMessageEvent).data ?? [];
      if (endOnBend && data[0] === STATUS.bend) ended = true;
      else keys.receive(data);
    };
    input.addEventListener("midimessage", listener);
    // Web MIDI opens a port by itself only for an `onmidimessage` handler.
    (input as Partial<MIDIInput>).open?.().catch(() => {
      ended = true;
    });
    return {
      read(block) {
        if (ended) return 0;
        player.render(block);
        return capacity(block, channels);
      },
      close: () => input.removeEventListener("midimessage", listener),
    };
  };
  const description = `keyboard(${instrument ? (instrument.name ?? "instrument") : "organ"})`;
  return new Sound({ description, channels, frames: endOnBend ? undefined : Infinity, once: true, open });
}
