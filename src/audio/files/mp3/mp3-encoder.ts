import { createMp3Encoder as loadLame } from "wasm-media-encoders";
import type { CreateEncoder } from "../encoder.ts";
import { channelSplitter, checkMonoOrStereo } from "../lossy-input.ts";
import { bitratesAt, buildFrameHeader, MP3_SAMPLE_RATES, parseFrameHeader } from "./frame-header.ts";
import { lameCrc, TAG_BYTES, writeGaplessTag } from "./gapless-tag.ts";

/** LAME puts this many frames before the sound, and at least as many after it. */
const ENCODER_DELAY = 576;

function usableBitrates(sampleRate: number): number[] {
  // The library refuses two of the standard's rates, and LAME stops at 64 for MPEG-2.5.
  return bitratesAt(sampleRate).filter((rate) => rate !== 56 && rate !== 144 && (sampleRate >= 16000 || rate <= 64));
}

function chooseBitrate(sampleRate: number, channels: number, wanted: number | undefined): number {
  const usable = usableBitrates(sampleRate);
  if (wanted === undefined) return Math.min(channels === 1 ? 128 : 192, usable.at(-1)!);
  if (usable.includes(wanted)) return wanted;
  throw new RangeError(`MP3 at ${sampleRate} Hz has no bit rate ${wanted}: choose from ${usable.join(", ")}`);
}

/** The header of a frame with room for the tags, at the stream's own bit rate where that is enough. */
function tagFrameHeader(sampleRate: number, channels: number, bitrate: number): Uint8Array {
  return bitratesAt(sampleRate)
    .filter((rate) => rate >= bitrate)
    .map((rate) => buildFrameHeader(sampleRate, channels, rate))
    .find((bytes) => {
      const header = parseFrameHeader(bytes, 0)!;
      return header.bytes >= header.tagOffset + TAG_BYTES;
    })!;
}

/** Constant bit rate, after a frame that tells players how to trim the sound to its exact length. */
export const createMp3Encoder: CreateEncoder = async (audio, options) => {
  const channels = checkMonoOrStereo("MP3", audio);
  const { sampleRate } = audio;
  if (!MP3_SAMPLE_RATES.includes(sampleRate)) {
    const rates = MP3_SAMPLE_RATES.toSorted((a, b) => a - b).join(", ");
    throw new RangeError(`MP3 has no sample rate of ${sampleRate} Hz: choose from ${rates}`);
  }
  const bitrate = chooseBitrate(sampleRate, channels, options.bitrate);
  const lame = await loadLame();
  const settings = { sampleRate, channels, bitrate, outputSampleRate: sampleRate };
  lame.configure(settings as Parameters<typeof lame.configure>[0]);

  const headerBytes = tagFrameHeader(sampleRate, channels, bitrate);
  const header = parseFrameHeader(headerBytes, 0)!;
  const written = { frames: 0, bytes: 0, crc: 0, finished: false };
  const tally = (bytes: Uint8Array) => {
    written.bytes += bytes.length;
    written.crc = lameCrc(bytes, written.crc);
    return bytes;
  };
  const bytesPerMpegFrame = (125 * header.frames * bitrate) / sampleRate;
  const split = channelSplitter(channels);

  return {
    clipped: 0,
    header() {
      const frames = written.finished ? written.frames : audio.frames;
      const expected = frames === undefined ? 0 : Math.ceil((frames + 2 * ENCODER_DELAY) / header.frames);
      const mpegFrames = written.finished ? Math.round(written.bytes / bytesPerMpegFrame) : expected;
      const frame = new Uint8Array(header.bytes);
      frame.set(headerBytes);
      writeGaplessTag(frame, header, {
        mpegFrames,
        fileBytes: written.finished ? header.bytes + written.bytes : 0,
        soundCrc: written.crc,
        delay: ENCODER_DELAY,
        padding: Math.max(0, mpegFrames * header.frames - ENCODER_DELAY - (frames ?? 0)),
      });
      return frame;
    },
    encode(samples) {
      written.frames += samples.length / channels;
      return samples.length === 0 ? new Uint8Array(0) : tally(lame.encode(split(samples)));
    },
    finish() {
      written.finished = true;
      return tally(lame.finalize());
    },
  };
};
