import { createOggEncoder as loadVorbis } from "wasm-media-encoders";
import { joinBytes } from "../bytes.ts";
import type { CreateEncoder } from "../encoder.ts";
import { channelSplitter, checkMonoOrStereo } from "../lossy-input.ts";

/** Fixed, so that the same audio gives the same file. */
const SERIAL_NUMBER = 0x546d6272;
const RATES = { min: 8000, max: 200_000 };
/** Short blocks keep the library's buffers small. */
const BLOCK_FRAMES = 4096;

export const createOggEncoder: CreateEncoder = async (audio, { quality = 6 }) => {
  const channels = checkMonoOrStereo("Ogg Vorbis", audio);
  const { sampleRate } = audio;
  if (!(quality >= -1 && quality <= 10)) throw new RangeError(`the quality is ${quality}, but must be from -1 to 10`);
  if (sampleRate < RATES.min || sampleRate > RATES.max) {
    throw new RangeError(`Ogg Vorbis holds ${RATES.min} to ${RATES.max} Hz, but the audio has ${sampleRate} Hz`);
  }
  const vorbis = await loadVorbis();
  vorbis.configure({ sampleRate, channels, vbrQuality: quality, oggSerialNo: SERIAL_NUMBER });
  const split = channelSplitter(channels);
  return {
    clipped: 0,
    header: () => new Uint8Array(0),
    encode(samples) {
      // The library takes an empty block for the end, so none is passed on.
      const parts: Uint8Array[] = [];
      for (let at = 0; at < samples.length; at += BLOCK_FRAMES * channels) {
        parts.push(vorbis.encode(split(samples.subarray(at, at + BLOCK_FRAMES * channels))).slice());
      }
      return joinBytes(parts);
    },
    finish: () => vorbis.finalize(),
  };
};
