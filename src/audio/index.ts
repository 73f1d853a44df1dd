export { conform } from "./conform.ts";
export type { Samples } from "./fed-stream.ts";
export * from "./files/index.ts";
export { type Levels, Meter, measure } from "./meters/meter.ts";
export { bytesPerSecond, type PcmInput, pcmStream } from "./pcm-streams.ts";
export {
  detectPitch,
  isAccidental,
  midiToPitch,
  nearestPitch,
  type PitchDetector,
  pitch,
  pitchName,
  pitchToMidi,
  REST,
  transposePitch,
} from "./pitch.ts";
export { contextWriter } from "./playback/context-writer.ts";
export { type PlayOptions, play } from "./playback/play.ts";
export type { AudioWriter } from "./playback/writer.ts";
export { secondsToFrames } from "./quantities.ts";
export { blocks, EndOfStreamError, type Recording, readAll, readAtLeast, readFull } from "./reading.ts";
export { fadeIn, fadeOut, loop } from "./shaping.ts";
export { decodeSound, type LoadOptions, SoundCache } from "./sounds/cache.ts";
export { concat, convertSound, defineSound, sum } from "./sounds/combine.ts";
export type { Envelope, Sound, SoundDefinition, SoundPass } from "./sounds/sound.ts";
export {
  followFrequency,
  fromIterable,
  fromSamples,
  fromStream,
  noise,
  type PluckOptions,
  pluck,
  sawtooth,
  silence,
  sine,
  square,
  triangle,
  type WaveShape,
  wave,
} from "./sounds/sources.ts";
export { type ToneOptions, type ToneWave, tone } from "./sounds/tone.ts";
export type { AudioSource, AudioStream, StreamFormat } from "./stream.ts";
