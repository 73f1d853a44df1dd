import { midiToPitch } from "../../audio/pitch.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import type { KeyPlayer } from "./key-player.ts";

/** Nine drawbars: semitones above the note, and weights. */
const SEMITONES = [0, 12, 19, 24, 31, 34, 36, 38, 40];
const WEIGHTS = [0.18, 0.15, 0.7, 0.62, 1, 0.52, 0.4, 0.4, 0.4];
const TOTAL_WEIGHT = 4.37;
/** Levels take 5 ms to cross their range, which avoids clicks. */
const SLEW = 1 / (0.005 * SAMPLE_RATE);

interface Pipe {
  note: number;
  held: boolean;
  level: number;
  /** In turns of the note itself. */
  phase: number;
}

/** The mono tone of a keyboard that was given no instrument: the mean of the held notes, whatever their velocity. */
export class OrganPlayer implements KeyPlayer {
  readonly #pipes = new Map<number, Pipe>();
  #bend = 0;

  press(key: number, note: number): void {
    this.#pipes.set(key, { level: 0, phase: 0, ...this.#pipes.get(key), note, held: true });
  }

  release(key: number): void {
    const pipe = this.#pipes.get(key);
    if (pipe) pipe.held = false;
  }

  bend(semitones: number): void {
    this.#bend = semitones;
  }

  render(block: Float32Array): void {
    block.fill(0);
    const held = [...this.#pipes.values()].filter((pipe) => pipe.held).length;
    for (const [key, pipe] of this.#pipes) {
      this.#addPipe(block, pipe, pipe.held ? 1 / held : 0);
      if (!pipe.held && pipe.level === 0) this.#pipes.delete(key);
    }
  }

  #addPipe(block: Float32Array, pipe: Pipe, target: number): void {
    const step = midiToPitch(pipe.note + this.#bend) / SAMPLE_RATE;
    const ratios = SEMITONES.map((semitones) => 2 ** (semitones / 12)).filter((ratio) => ratio * step < 0.5);
    for (let i = 0; i < block.length; i++) {
      pipe.level += Math.max(-SLEW, Math.min(SLEW, target - pipe.level));
      let sample = 0;
      for (let bar = 0; bar < ratios.length; bar++) {
        sample += WEIGHTS[bar]! * Math.sin(2 * Math.PI * ratios[bar]! * pipe.phase);
      }
      block[i]! += (pipe.level * sample) / TOTAL_WEIGHT;
      pipe.phase += step;
    }
  }
}
