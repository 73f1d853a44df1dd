import type { Studio } from "../../studio.ts";

/** Plays one mono sound at a time through the studio's meters. */
export class Listening {
  readonly #studio: Studio;
  #source: AudioBufferSourceNode | undefined;

  constructor(studio: Studio) {
    this.#studio = studio;
    studio.transport.onPanic(() => this.stop());
  }

  play(samples: Float32Array): void {
    const { context, output } = this.#studio.audio;
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: 44_100 });
    const channel = buffer.getChannelData(0);
    channel.set(samples);
    // A sound that was cut for matching would end in a click.
    for (let left = 1; left <= Math.min(441, channel.length); left++) channel[channel.length - left]! *= left / 441;
    this.stop();
    this.#source = new AudioBufferSourceNode(context, { buffer });
    this.#source.connect(output);
    this.#source.start();
  }

  stop(): void {
    this.#source?.stop();
    this.#source = undefined;
  }
}
