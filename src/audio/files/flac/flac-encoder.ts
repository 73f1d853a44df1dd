import { packIntegers } from "../../pcm/encode.ts";
import { bytesPerSample } from "../../pcm/format.ts";
import { Quantizer } from "../../pcm/quantizer.ts";
import { joinBytes, tagBytes } from "../bytes.ts";
import type { AudioEncoder, AudioShape, CreateEncoder } from "../encoder.ts";
import { BitWriter } from "./bit-writer.ts";
import { STREAM_INFO_BYTES } from "./flac-format.ts";
import { BLOCK_FRAMES, FrameEncoder } from "./frame-encoder.ts";
import { Md5 } from "./md5.ts";

const MAX_CHANNELS = 8;
const MAX_SAMPLE_RATE = 2 ** 20 - 1;
const LAST_METADATA_BLOCK = 0x80;

class FlacEncoder implements AudioEncoder {
  readonly #audio: AudioShape;
  readonly #sampleBytes: number;
  readonly #quantizer: Quantizer;
  readonly #out = new BitWriter();
  readonly #frameEncoder: FrameEncoder;
  readonly #md5 = new Md5();
  readonly #block: Int32Array;
  readonly #packed: Uint8Array;
  #held = 0;
  #frames = 0;
  #minFrameBytes = 0;
  #maxFrameBytes = 0;
  #digest: Uint8Array | undefined;

  constructor(audio: AudioShape, sampleBytes: number, dither: boolean) {
    this.#audio = audio;
    this.#sampleBytes = sampleBytes;
    this.#quantizer = new Quantizer(8 * sampleBytes, dither);
    this.#frameEncoder = new FrameEncoder(this.#out, audio, 8 * sampleBytes);
    this.#block = new Int32Array(BLOCK_FRAMES * audio.channels);
    this.#packed = new Uint8Array(this.#block.length * sampleBytes);
  }

  get clipped(): number {
    return this.#quantizer.clipped;
  }

  /** Sizes, length and checksum are 0 while they are unknown. */
  header(): Uint8Array {
    const frames = this.#digest ? this.#frames : (this.#audio.frames ?? 0);
    const info = new BitWriter();
    info.write(LAST_METADATA_BLOCK, 8);
    info.write(STREAM_INFO_BYTES, 24);
    info.write(BLOCK_FRAMES, 16);
    info.write(BLOCK_FRAMES, 16);
    info.write(this.#minFrameBytes, 24);
    info.write(this.#maxFrameBytes, 24);
    info.write(this.#audio.sampleRate, 20);
    info.write(this.#audio.channels - 1, 3);
    info.write(8 * this.#sampleBytes - 1, 5);
    info.write(Math.floor(frames / 2 ** 32), 4);
    info.write(frames % 2 ** 32, 32);
    return joinBytes([tagBytes("fLaC"), info.bytesFrom(0), this.#digest ?? new Uint8Array(16)]);
  }

  encode(samples: Float32Array): Uint8Array {
    this.#out.clear();
    for (let at = 0; at < samples.length; ) {
      const part = samples.subarray(at, at + this.#block.length - this.#held);
      this.#quantizer.quantize(part, this.#block.subarray(this.#held));
      at += part.length;
      this.#held += part.length;
      if (this.#held === this.#block.length) this.#writeFrame();
    }
    return this.#out.bytesFrom(0);
  }

  finish(): Uint8Array {
    this.#out.clear();
    if (this.#held > 0) this.#writeFrame();
    this.#digest = this.#md5.digest();
    return this.#out.bytesFrom(0);
  }

  #writeFrame(): void {
    const integers = this.#block.subarray(0, this.#held);
    packIntegers(integers, this.#sampleBytes, this.#packed);
    this.#md5.update(this.#packed.subarray(0, this.#held * this.#sampleBytes));
    const size = this.#frameEncoder.write(integers);
    this.#minFrameBytes = Math.min(this.#minFrameBytes || size, size);
    this.#maxFrameBytes = Math.max(this.#maxFrameBytes, size);
    this.#frames += this.#held / this.#audio.channels;
    this.#held = 0;
  }
}

export const createFlacEncoder: CreateEncoder = (audio, { sampleFormat = "s16", dither = true }) => {
  if (!(bytesPerSample(sampleFormat) <= 3)) {
    throw new RangeError(`FLAC is written as u8, s16 or s24, not ${sampleFormat}: WAV can hold that`);
  }
  if (audio.channels > MAX_CHANNELS) {
    throw new RangeError(`FLAC holds up to ${MAX_CHANNELS} channels, but the audio has ${audio.channels}`);
  }
  if (audio.sampleRate > MAX_SAMPLE_RATE) {
    throw new RangeError(`FLAC holds up to ${MAX_SAMPLE_RATE} Hz, but the audio has ${audio.sampleRate} Hz`);
  }
  return new FlacEncoder(audio, bytesPerSample(sampleFormat), dither);
};
