import type { AudioStream } from "../../audio/stream.ts";
import { scratchBlock } from "../../audio/stream.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import { FastSynthesizer } from "../../synth/fast/fast-synthesizer.ts";
import { NonFiniteError, type SynthesizerOptions } from "../../synth/synthesizer.ts";
import type { Cue, Part } from "./part.ts";

/** A part on a synthesizer of its own, so that adding one compiles no other, and one that blows up is alone in it. */
class Channel {
  readonly synthesizer: FastSynthesizer;
  /** Those of the block being made, in order. */
  readonly cues: Cue[] = [];
  readonly #releases: number[];

  constructor({ instrument }: Part, options: SynthesizerOptions) {
    this.synthesizer = new FastSynthesizer([instrument], options);
    this.#releases = new Array(instrument.numVoices).fill(Infinity);
  }

  /** Fills `block`, which starts at frame `start`. */
  render(block: Float32Array, start: number): void {
    const end = start + block.length / 2;
    const cues = this.cues.splice(0);
    for (let frame = start, next = 0; frame < end; ) {
      for (const [voice, release] of this.#releases.entries()) {
        if (release > frame) continue;
        this.synthesizer.noteOff(voice);
        this.#releases[voice] = Infinity;
      }
      for (; next < cues.length && cues[next]!.frame <= frame; next++) this.#follow(cues[next]!);
      const until = Math.max(frame + 1, Math.min(end, cues[next]?.frame ?? end, ...this.#releases));
      frame += this.synthesizer.render(block, frame - start, until - frame);
    }
  }

  #follow(cue: Cue): void {
    if (cue.type === "tempo") this.synthesizer.setTempo(cue.bpm);
    else if (cue.type === "turn") this.synthesizer.setParameter(0, cue.unit, cue.parameter, cue.value);
    else {
      this.synthesizer.noteOn(cue.voice, cue.note, cue.gain);
      this.#releases[cue.voice] = cue.release;
    }
  }
}

/** Turns cues into sound, each on its very frame. */
export class Mixer implements AudioStream {
  readonly sampleRate: number = SAMPLE_RATE;
  readonly channels = 2;
  frames: number = Infinity;
  /** How many frames have been read. */
  position = 0;
  /** In the order of their frames. Reading takes those that are due. */
  readonly cues: Cue[] = [];
  readonly #options: SynthesizerOptions;
  readonly #onBlowUp: (part: Part) => void;
  readonly #channels = new Map<Part, Channel>();
  readonly #scratch = scratchBlock();
  #taken = 0;

  constructor(options: SynthesizerOptions, onBlowUp: (part: Part) => void) {
    this.#options = { ...options };
    this.#onBlowUp = onBlowUp;
  }

  /** Compiles a part now, rather than at its first note. */
  prepare(part: Part): void {
    if (!this.#channels.has(part)) this.#channels.set(part, new Channel(part, this.#options));
  }

  read(block: Float32Array): number {
    const frames = Math.min(block.length >> 1, this.frames - this.position);
    const scratch = this.#scratch(2 * frames);
    this.#deal(this.position + frames);
    block.fill(0, 0, 2 * frames);
    for (const [part, channel] of this.#channels) {
      try {
        channel.render(scratch, this.position);
      } catch (error) {
        if (!(error instanceof NonFiniteError)) throw error;
        channel.synthesizer.reset();
        this.#onBlowUp(part);
        continue;
      }
      for (let at = 0; at < scratch.length; at++) block[at]! += scratch[at]!;
      if (part.isRetired && scratch.every((sample) => Math.abs(sample) < 1e-5)) this.#channels.delete(part);
    }
    this.position += frames;
    return frames;
  }

  #deal(end: number): void {
    const { cues } = this;
    for (; this.#taken < cues.length && cues[this.#taken]!.frame < end; this.#taken++) {
      const cue = cues[this.#taken]!;
      if (cue.type === "tempo") {
        this.#options.bpm = cue.bpm;
        for (const channel of this.#channels.values()) channel.cues.push(cue);
      } else {
        this.prepare(cue.part);
        this.#channels.get(cue.part)!.cues.push(cue);
      }
    }
    if (this.#taken === cues.length) cues.length = this.#taken = 0;
    else if (this.#taken > cues.length / 2) {
      cues.splice(0, this.#taken);
      this.#taken = 0;
    }
  }
}
