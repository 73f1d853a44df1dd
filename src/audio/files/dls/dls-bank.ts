import { type ByteSource, bytesAt, toByteSource } from "../byte-source.ts";
import { tagAt } from "../bytes.ts";
import { AudioFileError } from "../decoder.ts";
import { CHUNK_HEADER_BYTES, chunkBody } from "../riff/chunks.ts";
import { childrenNamed, type RiffChunk, readRiff, readRiffInfo } from "../riff/riff.ts";
import { readFormatChunk } from "../wav/format-chunk.ts";
import { FORMAT_TAG } from "../wav/wave-format.ts";

/** How a sample is tuned and looped. */
export interface DlsPlayback {
  /** The MIDI note that plays the sample at its own rate. */
  rootKey: number;
  cents: number;
  gainDb: number;
  /** In frames. A loop `untilRelease` lets the rest of the sample play when the key is let go. */
  loop: { start: number; length: number; untilRelease: boolean } | undefined;
}

export interface DlsSample {
  name: string;
  sampleRate: number;
  channels: number;
  bits: number;
  /** False for float and compressed samples. */
  isInteger: boolean;
  frames: number;
  /** Of the first byte of sound, from the start of the bank's file. */
  offset: number;
  /** Without one, the root key is 60 and there is no loop. */
  playback: DlsPlayback | undefined;
}

export interface DlsRegion {
  /** The lowest and the highest, both included. */
  keys: [number, number];
  velocities: [number, number];
  /** Notes in the same group, unless it is 0, cut each other off. */
  keyGroup: number;
  /** An index into the bank's samples. */
  sample: number;
  /** Replaces the sample's own as a whole. */
  playback: DlsPlayback | undefined;
}

export interface DlsInstrument {
  name: string;
  bankMsb: number;
  bankLsb: number;
  /** From 0. */
  program: number;
  isDrumKit: boolean;
  regions: DlsRegion[];
}

export interface DlsBank {
  name: string;
  /** The texts of the bank by their RIFF ids, such as `ICOP` for the copyright. */
  info: Record<string, string>;
  instruments: DlsInstrument[];
  samples: DlsSample[];
}

const GAIN_UNITS_PER_DB = 655360;

function requiredChild(parent: RiffChunk, name: string): RiffChunk {
  const [child] = childrenNamed(parent, name);
  if (child) return child;
  const place = `the "${parent.type}" list at byte ${parent.offset - CHUNK_HEADER_BYTES}`;
  throw new AudioFileError(`the bank is damaged: ${place} has no "${name}" chunk`);
}

function readPlayback(source: ByteSource, parent: RiffChunk): DlsPlayback | undefined {
  const [chunk] = childrenNamed(parent, "wsmp");
  if (!chunk) return undefined;
  const body = chunkBody(source, chunk, 20);
  let loop: DlsPlayback["loop"];
  if (body.getUint32(16, true) > 0) {
    const at = body.getUint32(0, true);
    const withLoop = chunkBody(source, chunk, at + 16);
    const [type, start, length] = [4, 8, 12].map((field) => withLoop.getUint32(at + field, true));
    loop = { start: start!, length: length!, untilRelease: type === 1 };
  }
  const gainDb = body.getInt32(8, true) / GAIN_UNITS_PER_DB;
  return { rootKey: body.getUint16(4, true), cents: body.getInt16(6, true), gainDb, loop };
}

function readSample(source: ByteSource, list: RiffChunk): DlsSample {
  const { tag, sampleRate, channels, bits, frameBytes } = readFormatChunk(source, requiredChild(list, "fmt "));
  const data = requiredChild(list, "data");
  return {
    name: readRiffInfo(source, list).INAM ?? "",
    sampleRate,
    channels,
    bits,
    isInteger: tag === FORMAT_TAG.integer,
    frames: frameBytes > 0 ? Math.floor(data.size / frameBytes) : 0,
    offset: data.offset,
    playback: readPlayback(source, list),
  };
}

/** For each cue, the index of the sample that it points at. Their orders need not agree. */
function readCues(source: ByteSource, table: RiffChunk, pool: RiffChunk, waves: RiffChunk[]): (number | undefined)[] {
  const head = chunkBody(source, table, 8);
  const [start, count] = [head.getUint32(0, true), head.getUint32(4, true)];
  const body = chunkBody(source, table, start + 4 * count);
  const indexByOffset = new Map(
    waves.map((wave, index) => [wave.offset - CHUNK_HEADER_BYTES - (pool.offset + 4), index]),
  );
  return Array.from({ length: count }, (_, cue) => indexByOffset.get(body.getUint32(start + 4 * cue, true)));
}

function readRegion(source: ByteSource, list: RiffChunk, cues: (number | undefined)[]): DlsRegion {
  const header = chunkBody(source, requiredChild(list, "rgnh"), 12);
  const field = (index: number) => header.getUint16(2 * index, true);
  const cue = chunkBody(source, requiredChild(list, "wlnk"), 12).getUint32(8, true);
  const sample = cues[cue];
  if (sample === undefined) {
    const place = `the region at byte ${list.offset - CHUNK_HEADER_BYTES}`;
    throw new AudioFileError(`the bank is damaged: ${place} plays cue ${cue}, which leads to no sample`);
  }
  const playback = readPlayback(source, list);
  return { keys: [field(0), field(1)], velocities: [field(2), field(3)], keyGroup: field(5), sample, playback };
}

function readInstrument(source: ByteSource, list: RiffChunk, cues: (number | undefined)[]): DlsInstrument {
  const header = chunkBody(source, requiredChild(list, "insh"), 12);
  const bank = header.getInt32(4, true);
  const regions = childrenNamed(childrenNamed(list, "lrgn")[0], "rgn ", "rgn2");
  return {
    name: readRiffInfo(source, list).INAM ?? "",
    bankMsb: (bank >> 8) & 0x7f,
    bankLsb: bank & 0x7f,
    program: header.getUint32(8, true) & 0x7f,
    isDrumKit: bank < 0,
    regions: regions.map((region) => readRegion(source, region, cues)),
  };
}

/** Lists the instruments and samples of a DLS bank, such as Windows' `gm.dls`. The sound itself is not read. */
export function readDlsBank(input: Uint8Array | ArrayBuffer | ByteSource): DlsBank {
  const source = toByteSource(input);
  const signature = tagAt(bytesAt(source, 0, 12), 0, 12);
  if (/^RIFF....sfbk/s.test(signature)) throw new AudioFileError("this is a SoundFont, not a DLS bank");
  if (!/^RIFF....DLS /s.test(signature)) throw new AudioFileError("not a DLS bank");
  const root = readRiff(source);
  const pool = requiredChild(root, "wvpl");
  const waves = childrenNamed(pool, "wave");
  const cues = readCues(source, requiredChild(root, "ptbl"), pool, waves);
  const info = readRiffInfo(source, root);
  return {
    name: info.INAM ?? "",
    info,
    instruments: childrenNamed(requiredChild(root, "lins"), "ins ").map((list) => readInstrument(source, list, cues)),
    samples: waves.map((wave) => readSample(source, wave)),
  };
}
