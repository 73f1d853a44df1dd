import { PcmEncoder } from "../pcm/encode.ts";
import type { CreateEncoder } from "./encoder.ts";

export const createRawEncoder: CreateEncoder = (_audio, { sampleFormat = "f32", dither }) => {
  const pcm = new PcmEncoder(sampleFormat, { dither });
  return {
    header: () => new Uint8Array(0),
    encode: (samples) => pcm.encode(samples),
    finish: () => new Uint8Array(0),
    get clipped() {
      return pcm.clipped;
    },
  };
};
