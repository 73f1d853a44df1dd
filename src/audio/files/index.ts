export { decodePcm } from "../pcm/decode.ts";
export { PcmEncoder, type PcmEncoderOptions } from "../pcm/encode.ts";
export {
  bytesPerFrame,
  bytesPerSample,
  type PcmFormat,
  SAMPLE_FORMATS,
  type SampleFormat,
  type StoredSampleFormat,
} from "../pcm/format.ts";
export { resample } from "../resample/resample.ts";
export type { AudioEncoder, AudioShape, EncoderOptions } from "./encoder.ts";
export { AUDIO_FILE_TYPES, type AudioFileType, audioFileTypeOf, createEncoder } from "./file-types.ts";
export { type ByteSink, encodeAudio, type WriteAudioOptions, type WrittenAudio, writeAudio } from "./write-audio.ts";
