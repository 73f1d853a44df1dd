import { decodePcm } from "../pcm/decode.ts";
import { bytesPerFrame, type PcmFormat } from "../pcm/format.ts";
import type { ByteSource } from "./byte-source.ts";
import { type AudioFile, AudioFileError, cutOffWarning } from "./decoder.ts";

export interface PcmRegion {
  type: string;
  format: PcmFormat;
  offset: number;
  /** What the header says. Undefined means to the end of the file. */
  claimedBytes: number | undefined;
}

/** A terabyte is weeks of sound: a header that claims more was never true. */
const MAX_CLAIMED_BYTES = 2 ** 40;
const BUFFER_BYTES = 1 << 18;

/** Streams the plain samples that lie in a part of a file. */
export function openPcmRegion(source: ByteSource, { type, format, offset, claimedBytes }: PcmRegion): AudioFile {
  const { sampleRate, channels, sampleFormat } = format;
  const available = Math.max(0, source.size - offset);
  if (claimedBytes !== undefined && claimedBytes > Math.max(available, MAX_CLAIMED_BYTES)) {
    throw new AudioFileError(`the header claims ${claimedBytes} bytes of sound, but the file holds ${available}`);
  }
  const frameBytes = bytesPerFrame(format);
  const claimedFrames = Math.floor((claimedBytes ?? available) / frameBytes);
  const frames = Math.min(claimedFrames, Math.floor(available / frameBytes));
  const bufferFrames = Math.min(frames, Math.floor(BUFFER_BYTES / frameBytes));
  const buffer = new Uint8Array(bufferFrames * frameBytes);
  let position = 0;
  return {
    type,
    sampleRate,
    channels,
    frames,
    sampleFormat,
    warnings: frames < claimedFrames ? [cutOffWarning(frames, sampleRate, claimedFrames)] : [],
    read(block) {
      const wanted = Math.min(Math.floor(block.length / channels), frames - position);
      for (let done = 0; done < wanted; done += bufferFrames) {
        const bytes = buffer.subarray(0, Math.min(bufferFrames, wanted - done) * frameBytes);
        if (source.read(bytes, offset + (position + done) * frameBytes) < bytes.length) {
          throw new AudioFileError("the file became shorter while it was being read");
        }
        decodePcm(bytes, format, block.subarray(done * channels));
      }
      position += wanted;
      return wanted;
    },
    close() {
      position = frames;
    },
  };
}
