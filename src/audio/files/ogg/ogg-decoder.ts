import type { ByteSource } from "../byte-source.ts";
import { tagAt, viewOf } from "../bytes.ts";
import { openCodedAudio, type Planes } from "../coded-file.ts";
import { type AudioFile, AudioFileError, checkClaimedShape, cutOffWarning } from "../decoder.ts";
import { type Page, pagesOf } from "./pages.ts";

interface Identity {
  type: "vorbis" | "opus";
  serial: number;
  sampleRate: number;
  channels: number;
  /** The granules count this many frames that are not part of the sound. */
  preSkip: number;
}

interface Survey extends Identity {
  /** Of the first and the last page with sound. */
  firstGranule: number;
  lastGranule: number;
  soundPages: number;
  isComplete: boolean;
  chainedStreams: number;
}

interface Codec {
  decode(bytes: Uint8Array): { channelData: Planes };
  flush(): { channelData: Planes };
  free(): void;
}

const CODECS: Record<Identity["type"], () => Promise<Codec>> = {
  vorbis: async () => (await import("@audio/decode-vorbis")).decoder(),
  opus: async () => (await import("@audio/decode-opus")).decoder(),
};
/** A page ends up to 255 packets, and the longest packet is Opus's 120 ms. */
const MAX_PAGE_FRAMES = 255 * 5760;

function identify({ body, serial, isFirst }: Page): Identity | undefined {
  if (!isFirst || body.length < 19) return undefined;
  const view = viewOf(body);
  if (tagAt(body, 0, 8) === "OpusHead") {
    return { type: "opus", serial, sampleRate: 48000, channels: body[9]!, preSkip: view.getUint16(10, true) };
  }
  if (tagAt(body, 0, 7) !== "\x01vorbis") return undefined;
  return { type: "vorbis", serial, sampleRate: view.getUint32(12, true), channels: body[11]!, preSkip: 0 };
}

function survey(source: ByteSource): Survey {
  let found: Survey | undefined;
  let sequence = 0;
  let hasPages = false;
  for (const page of pagesOf(source)) {
    hasPages = true;
    const identity = identify(page);
    if (identity && found) found.chainedStreams++;
    if (identity && !found) {
      found = { ...identity, firstGranule: 0, lastGranule: 0, soundPages: 0, isComplete: false, chainedStreams: 0 };
    }
    if (page.serial !== found?.serial || found.isComplete) continue;
    // A recording of a broadcast joins in anywhere, but from there on no page may be missing.
    if (found.soundPages > 0 && page.sequence !== sequence + 1) {
      throw new AudioFileError(`the Ogg file is damaged: a page is missing before byte ${page.offset}`);
    }
    sequence = page.sequence;
    found.isComplete = page.isLast;
    if (page.granule <= found.preSkip) continue;
    if (found.soundPages++ === 0) found.firstGranule = page.granule;
    found.lastGranule = page.granule;
  }
  if (found) return found;
  throw new AudioFileError(
    hasPages ? "the Ogg file holds neither Vorbis nor Opus" : "the Ogg file is cut off in its header",
  );
}

/** The sound of one stream, a page at a time. */
function* decodePages(source: ByteSource, { type, serial, channels }: Identity, codec: Codec): Generator<Planes> {
  const attempt = (decode: () => { channelData: Planes }): Planes[] => {
    try {
      const { channelData } = decode();
      if (!channelData[0]?.length) return [];
      if (channelData.length === channels) return [channelData];
      throw new Error(`${channelData.length} channels for ${channels}`);
    } catch (cause) {
      throw new AudioFileError(`the Ogg file is damaged: its ${type} stream cannot be decoded`, { cause });
    }
  };
  for (const page of pagesOf(source)) {
    if (page.serial !== serial) continue;
    yield* attempt(() => codec.decode(page.bytes.slice()));
    if (page.isLast) break;
  }
  yield* attempt(() => codec.flush());
}

export async function openOgg(source: ByteSource): Promise<AudioFile> {
  const stream = survey(source);
  const { type, sampleRate, channels, firstGranule, lastGranule, soundPages, chainedStreams } = stream;
  checkClaimedShape("Ogg", sampleRate, channels);
  const claimed = lastGranule - firstGranule;
  if (claimed < 0 || claimed > soundPages * MAX_PAGE_FRAMES) {
    throw new AudioFileError(
      `the Ogg file is damaged: ${soundPages} pages cannot hold the ${claimed} frames it claims`,
    );
  }
  const codec = await CODECS[type]();
  const pieces = decodePages(source, stream, codec);
  try {
    // Granules need not start at 0, so the first page is measured by decoding it.
    let ahead: Planes | undefined = pieces.next().value;
    const frames = ahead ? Math.min(ahead[0]!.length, Math.max(0, firstGranule - stream.preSkip)) + claimed : 0;
    const warnings = stream.isComplete ? [] : [cutOffWarning(frames, sampleRate)];
    if (chainedStreams > 0) warnings.push(`only the first of the file's ${chainedStreams + 1} streams is read`);
    const next = () => {
      const piece = ahead ?? pieces.next().value;
      ahead = undefined;
      return piece;
    };
    return openCodedAudio({ type, sampleRate, channels, frames, warnings, next, free: () => codec.free() });
  } catch (error) {
    codec.free();
    throw error;
  }
}
