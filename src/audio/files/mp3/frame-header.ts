/** What the four bytes that start an MPEG audio frame say. */
export interface FrameHeader {
  layer: 2 | 3;
  sampleRate: number;
  channels: 1 | 2;
  /** Of audio, per channel. */
  frames: number;
  /** Of the whole frame, with its header. */
  bytes: number;
  /** Where an encoder's tag starts, if this frame holds one in place of sound. */
  tagOffset: number;
}

/** MPEG-1, 2 and 2.5 have three each. */
export const MP3_SAMPLE_RATES: readonly number[] = [44100, 48000, 32000, 22050, 24000, 16000, 11025, 12000, 8000];
/** For each row of three rates. */
const VERSION_CODES = [3, 2, 0];
const MONO = 3;
const JOINT_STEREO = 1;

const isMpeg1 = (sampleRate: number) => sampleRate >= 32000;

/** In kbit/s, by the header's code less one. */
export function bitratesAt(sampleRate: number, layer: 2 | 3 = 3): number[] {
  if (!isMpeg1(sampleRate)) return [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
  if (layer === 2) return [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
  return [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
}

/** The lowest rate of MP3 that loses nothing of audio at `sampleRate`, or else the highest. */
export function nearestMp3Rate(sampleRate: number): number {
  return Math.min(48000, ...MP3_SAMPLE_RATES.filter((rate) => rate >= sampleRate));
}

export function parseFrameHeader(bytes: Uint8Array, at: number): FrameHeader | undefined {
  if (at + 4 > bytes.length || bytes[at] !== 0xff || bytes[at + 1]! < 0xe0) return undefined;
  const [kind, rates, mode] = [bytes[at + 1]!, bytes[at + 2]!, bytes[at + 3]!];
  const version = VERSION_CODES.indexOf((kind >> 3) & 3);
  const layer = 4 - ((kind >> 1) & 3);
  const rateCode = (rates >> 2) & 3;
  if (version < 0 || rateCode === 3 || (layer !== 2 && layer !== 3)) return undefined;
  const sampleRate = MP3_SAMPLE_RATES[3 * version + rateCode]!;
  const bitrate = bitratesAt(sampleRate, layer)[(rates >> 4) - 1];
  if (bitrate === undefined) return undefined;
  const channels = mode >> 6 === MONO ? 1 : 2;
  const frames = layer === 2 || isMpeg1(sampleRate) ? 1152 : 576;
  const sideInfoBytes = (isMpeg1(sampleRate) ? [17, 32] : [9, 17])[channels - 1]!;
  const size = Math.floor((125 * frames * bitrate) / sampleRate) + ((rates >> 1) & 1);
  return { layer, sampleRate, channels, frames, bytes: size, tagOffset: 4 + sideInfoBytes };
}

/** The header of a layer 3 frame with no checksum. */
export function buildFrameHeader(sampleRate: number, channels: number, bitrate: number): Uint8Array {
  const rateIndex = MP3_SAMPLE_RATES.indexOf(sampleRate);
  return Uint8Array.of(
    0xff,
    0xe3 | (VERSION_CODES[Math.floor(rateIndex / 3)]! << 3),
    ((bitratesAt(sampleRate).indexOf(bitrate) + 1) << 4) | ((rateIndex % 3) << 2),
    (channels === 1 ? MONO : JOINT_STEREO) << 6,
  );
}

export function isSameStream(a: FrameHeader, b: FrameHeader): boolean {
  return a.layer === b.layer && a.sampleRate === b.sampleRate;
}

/** Four bytes look like a header by chance now and then, but this many frames in a row do not. */
const CONVINCING_RUN = 4;
export const CONVINCING_RUN_BYTES: number = CONVINCING_RUN * 1730;

const ID3V1_BYTES = 128;

/** How many frames of one stream follow each other from `start`, up to a convincing run, and where they end. */
function measureRun(bytes: Uint8Array, start: number): { count: number; end: number } {
  const first = parseFrameHeader(bytes, start);
  const run = { count: 0, end: start };
  for (let header = first; header && isSameStream(header, first!) && run.count < CONVINCING_RUN; ) {
    run.count++;
    run.end += header.bytes;
    header = parseFrameHeader(bytes, run.end);
  }
  return run;
}

/** Where the first run of frames starts, or -1. A shorter run counts if it makes up the bytes, but for a tag. */
export function findFrames(bytes: Uint8Array): number {
  const opening = measureRun(bytes, 0);
  if (opening.count >= 2 && opening.end + ID3V1_BYTES >= bytes.length) return 0;
  for (let start = bytes.indexOf(0xff); start >= 0; start = bytes.indexOf(0xff, start + 1)) {
    if (measureRun(bytes, start).count === CONVINCING_RUN) return start;
  }
  return -1;
}
