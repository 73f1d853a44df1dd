import { type AudioStream, resample } from "timbrel/audio";
import { Player } from "./player.ts";
import { type FromPlayer, PLAYER_NAME, SAMPLE_RATE, TAP_NAME, type ToPlayer } from "./protocol.ts";

declare const sampleRate: number;
declare const currentTime: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

const LOAD_SECONDS = 0.5;

class PlayerProcessor extends AudioWorkletProcessor {
  readonly #player = new Player((message) => this.#tell(message));
  readonly #stream: AudioStream;
  #block = new Float32Array(256);
  #busyMs = 0;
  #frames = 0;

  constructor() {
    super();
    const read = (block: Float32Array): number => {
      this.#player.render(block, currentTime);
      return block.length >> 1;
    };
    // Most browsers run the context at the rate asked for and convert by themselves, and then this does nothing.
    this.#stream = resample({ sampleRate: SAMPLE_RATE, channels: 2, frames: undefined, read }, Math.round(sampleRate));
    this.port.onmessage = ({ data }: MessageEvent<ToPlayer>) => {
      try {
        this.#player.receive(data);
      } catch (error) {
        this.#tell({ type: "fault", message: String(error), instrument: undefined });
      }
    };
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    const left = outputs[0]![0]!;
    const right = outputs[0]![1]!;
    // The only clock here counts whole milliseconds, so a load of a few percent is a rough figure.
    const start = Date.now();
    if (this.#block.length !== 2 * left.length) this.#block = new Float32Array(2 * left.length);
    const block = this.#block;
    this.#stream.read(block);
    for (let frame = 0; frame < left.length; frame++) {
      left[frame] = block[2 * frame]!;
      right[frame] = block[2 * frame + 1]!;
    }
    this.#countLoad(Date.now() - start, left.length);
    return true;
  }

  #countLoad(milliseconds: number, frames: number): void {
    this.#busyMs += milliseconds;
    this.#frames += frames;
    if (this.#frames < LOAD_SECONDS * sampleRate) return;
    this.#tell({ type: "load", share: (this.#busyMs / 1000 / this.#frames) * sampleRate });
    this.#busyMs = this.#frames = 0;
  }

  #tell(message: FromPlayer): void {
    this.port.postMessage(message);
  }
}

const TAP_FRAMES = 4096;

/** Posts what it hears in interleaved blocks, so that measuring loudness costs the audio thread nothing. */
class TapProcessor extends AudioWorkletProcessor {
  readonly #block = new Float32Array(2 * TAP_FRAMES);
  #filled = 0;

  process(inputs: Float32Array[][]): boolean {
    const left = inputs[0]![0];
    const right = inputs[0]![1] ?? left;
    for (let frame = 0; left && frame < left.length; frame++) {
      this.#block[this.#filled++] = left[frame]!;
      this.#block[this.#filled++] = right![frame]!;
      if (this.#filled < this.#block.length) continue;
      this.port.postMessage(this.#block);
      this.#filled = 0;
    }
    return true;
  }
}

registerProcessor(PLAYER_NAME, PlayerProcessor);
registerProcessor(TAP_NAME, TapProcessor);
