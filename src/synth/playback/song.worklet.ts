import { secondsToFrames } from "../../audio/quantities.ts";
import { resample } from "../../audio/resample/resample.ts";
import { fadeOut, take } from "../../audio/shaping.ts";
import type { AudioStream } from "../../audio/stream.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import type { Patch } from "../../song/types.ts";
import type { CompiledPatch } from "../fast/compile-patch.ts";
import { FastSynthesizer } from "../fast/fast-synthesizer.ts";
import { Sequencer } from "../sequencer.ts";
import { type FromWorklet, PROCESSOR_NAME, type ToWorklet, type WorkletSetup } from "./worklet-protocol.ts";

declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: unknown): void;

/** When the sequencer swaps the patch, takes the compiled form that came with it. */
class PreparedSynthesizer extends FastSynthesizer {
  prepared: CompiledPatch | undefined;

  override setPatch(patch: Patch | CompiledPatch): void {
    super.setPatch(this.prepared ?? patch);
    this.prepared = undefined;
  }
}

class SongProcessor extends AudioWorkletProcessor {
  #synthesizer: PreparedSynthesizer | undefined;
  #sequencer: Sequencer | undefined;
  /** Absent once the song is over. */
  #stream: AudioStream | undefined;
  #block = new Float32Array(256);

  constructor({ processorOptions }: { processorOptions: WorkletSetup }) {
    super();
    this.#guard(() => this.#start(processorOptions));
    this.port.onmessage = ({ data }) => this.#guard(() => this.#receive(data));
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    try {
      if (this.#stream) this.#render(this.#stream, outputs[0]![0]!, outputs[0]![1]!);
    } catch (error) {
      this.#fail(error);
    }
    return this.#stream !== undefined;
  }

  #start({ song, compiled, samples, loop }: WorkletSetup): void {
    this.#synthesizer = new PreparedSynthesizer(compiled, { bpm: song.bpm, samples });
    const sequencer = new Sequencer(this.#synthesizer, song);
    if (loop) sequencer.loop = { from: 0, to: Infinity };
    sequencer.onRow = (row) => this.#tell({ type: "row", row });
    const read = (block: Float32Array) => sequencer.render(block);
    this.#stream = resample({ sampleRate: SAMPLE_RATE, channels: 2, frames: undefined, read }, Math.round(sampleRate));
    this.#sequencer = sequencer;
  }

  #receive(message: ToWorklet): void {
    if (!this.#stream || !this.#sequencer) return;
    if (message.type === "seek") this.#sequencer.seek(message.row);
    else if (message.type === "song") {
      this.#synthesizer!.prepared = message.compiled;
      this.#sequencer.setSong(message.song);
    } else if (message.fadeSeconds === 0) this.#end();
    else
      this.#stream = take(fadeOut(this.#stream, message.fadeSeconds), secondsToFrames(message.fadeSeconds, sampleRate));
  }

  #render(stream: AudioStream, left: Float32Array, right: Float32Array): void {
    if (this.#block.length !== 2 * left.length) this.#block = new Float32Array(2 * left.length);
    const block = this.#block;
    const frames = stream.read(block);
    for (let frame = 0; frame < frames; frame++) {
      left[frame] = block[2 * frame]!;
      right[frame] = block[2 * frame + 1]!;
    }
    if (frames < left.length) this.#end();
  }

  #end(): void {
    this.#stream = undefined;
    this.#tell({ type: "ended" });
  }

  #guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#stream = undefined;
    this.#tell({ type: "failed", message: error instanceof Error ? error.message : String(error) });
  }

  #tell(message: FromWorklet): void {
    this.port.postMessage(message);
  }
}

registerProcessor(PROCESSOR_NAME, SongProcessor);
