import { decoder as loadMpg123 } from "@audio/decode-mp3";
import { type ByteSource, ByteWindow } from "../byte-source.ts";
import { tagAt } from "../bytes.ts";
import { openCodedAudio } from "../coded-file.ts";
import { type AudioFile, AudioFileError, cutOffWarning } from "../decoder.ts";
import { ID3_HEADER_BYTES, id3TagSize } from "../id3.ts";
import { CONVINCING_RUN_BYTES, type FrameHeader, findFrames, isSameStream, parseFrameHeader } from "./frame-header.ts";
import { type GaplessTag, readGaplessTag } from "./gapless-tag.ts";

/** The filter banks of every decoder delay the sound by this many frames. */
const DECODER_DELAY = 529;
const SEARCH_BYTES = 1 << 16;

interface Frame {
  header: FrameHeader;
  offset: number;
  /** Valid until the next frame is taken. Shorter than the header says if the file is cut here. */
  bytes: Uint8Array;
  /** Whether bytes that are neither frames nor a tag came before it. */
  followsGap: boolean;
}

/** The frames of a file, without the tags and the stray bytes that real files have among them. */
function* framesOf(source: ByteSource): Generator<Frame> {
  const window = new ByteWindow(source);
  let previous: FrameHeader | undefined;
  let followsGap = false;
  for (let at = 0; at < source.size; ) {
    const start = window.at(at, ID3_HEADER_BYTES);
    const header = parseFrameHeader(start, 0);
    if (header && previous && isSameStream(header, previous)) {
      yield { header, offset: at, bytes: window.at(at, header.bytes), followsGap };
      at += header.bytes;
      followsGap = false;
    } else if (id3TagSize(start) > 0) {
      at += id3TagSize(start);
    } else {
      const bytes = window.at(at, SEARCH_BYTES + CONVINCING_RUN_BYTES);
      const found = findFrames(bytes);
      const next = found < 0 ? undefined : parseFrameHeader(bytes, found)!;
      if (next && previous && !isSameStream(next, previous)) {
        throw new AudioFileError(`the MP3 file changes its sample rate or layer at byte ${at + found}`);
      }
      followsGap = previous !== undefined && tagAt(bytes, 0, 3) !== "TAG";
      previous ??= next;
      at += next ? found : SEARCH_BYTES;
    }
  }
}

interface Survey {
  header: FrameHeader;
  channels: number;
  tag: GaplessTag | undefined;
  mpegFrames: number;
  endsInsideFrame: boolean;
  firstGap: number | undefined;
}

function survey(source: ByteSource): Survey {
  let found: Survey | undefined;
  for (const { header, offset, bytes, followsGap } of framesOf(source)) {
    if (!found) {
      const tag = readGaplessTag(bytes, header);
      found = { header, channels: 1, tag, mpegFrames: 0, endsInsideFrame: false, firstGap: undefined };
      if (tag) continue;
    }
    if (followsGap) found.firstGap ??= offset;
    found.channels = Math.max(found.channels, header.channels);
    found.endsInsideFrame = bytes.length < header.bytes;
    if (!found.endsInsideFrame) found.mpegFrames++;
  }
  if (!found) throw new AudioFileError("the MP3 file is damaged: it has no frames of sound");
  return found;
}

export async function openMp3(source: ByteSource): Promise<AudioFile> {
  const { header, channels, tag, mpegFrames, endsInsideFrame, firstGap } = survey(source);
  const { sampleRate } = header;
  const lead = tag?.trim ? tag.trim.delay + DECODER_DELAY : 0;
  const tail = Math.max(0, (tag?.trim?.padding ?? 0) - DECODER_DELAY);
  const claimed = tag?.mpegFrames || mpegFrames;
  const lacksEnd = mpegFrames < claimed && firstGap === undefined;
  const frames = Math.max(0, mpegFrames * header.frames - lead - (lacksEnd ? 0 : tail));

  const warnings: string[] = [];
  if (firstGap !== undefined)
    warnings.push(`the file is damaged before byte ${firstGap}: what is not sound is skipped`);
  if (lacksEnd) warnings.push(cutOffWarning(frames, sampleRate, claimed * header.frames - lead - tail));
  else if (endsInsideFrame) warnings.push(cutOffWarning(frames, sampleRate));

  const mpg123 = await loadMpg123();
  const remaining = framesOf(source);
  // Without the tag the library trims nothing, which leaves that to us for every encoder and for cut files alike.
  if (tag) remaining.next();
  return openCodedAudio({
    type: "mp3",
    sampleRate,
    channels,
    frames,
    warnings,
    lead,
    next() {
      const { done, value } = remaining.next();
      return done ? undefined : mpg123.decode(value.bytes).channelData;
    },
    free: () => mpg123.free(),
  });
}
