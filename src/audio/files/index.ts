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
export type { ByteSource } from "./byte-source.ts";
export { type AudioDecoder, type AudioFile, AudioFileError } from "./decoder.ts";
export {
  type DlsBank,
  type DlsInstrument,
  type DlsPlayback,
  type DlsRegion,
  type DlsSample,
  readDlsBank,
} from "./dls/dls-bank.ts";
export { type SampleOscillator, sampleOscillator } from "./dls/sample-oscillator.ts";
export type { AudioEncoder, AudioShape, EncoderOptions } from "./encoder.ts";
export { AUDIO_FILE_TYPES, type AudioFileType, audioFileTypeOf, createEncoder } from "./file-types.ts";
export { isAudio, openAudio, registerDecoder } from "./open-audio.ts";
export { type RiffChunk, readRiff, readRiffInfo } from "./riff/riff.ts";
export { type ByteSink, encodeAudio, type WriteAudioOptions, type WrittenAudio, writeAudio } from "./write-audio.ts";
