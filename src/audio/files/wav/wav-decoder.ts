import { type ByteSource, bytesAt, sliceSource } from "../byte-source.ts";
import { tagAt } from "../bytes.ts";
import { type AudioFile, AudioFileError } from "../decoder.ts";
import { openPcmRegion } from "../pcm-file.ts";
import { type Chunk, chunkBody, chunksBetween } from "../riff/chunks.ts";
import { pcmFormatOf, readFormatChunk } from "./format-chunk.ts";
import { FORMAT_TAG, UNKNOWN_SIZE } from "./wave-format.ts";

/** Writers to a pipe claim about 2 GiB in place of a size: SoX this, cut to whole frames, others up to 2^31. */
const SOX_PIPE_SIZE = 0x7ffff000;

function findChunks(source: ByteSource, bigEndian: boolean): { format: Chunk; data: Chunk; sizes: Chunk | undefined } {
  const found: Record<string, Chunk> = {};
  // The size of the whole is so often wrong that the end of the file counts instead.
  for (const chunk of chunksBetween(source, 12, source.size, bigEndian)) {
    if (["fmt ", "data", "ds64"].includes(chunk.id)) found[chunk.id] ??= chunk;
    if (found["fmt "] && found.data) return { format: found["fmt "], data: found.data, sizes: found.ds64 };
  }
  throw new AudioFileError(`the WAV file is cut off or damaged: it has no "${found["fmt "] ? "data" : "fmt "}" chunk`);
}

/** Undefined where the writer could not, or did not live to, fill the size in. */
function dataSize(source: ByteSource, data: Chunk, sizes: Chunk | undefined, frameBytes: number): number | undefined {
  let { size } = data;
  if (size === UNKNOWN_SIZE) {
    const large = sizes && chunkBody(source, sizes, 16).getBigInt64(8, true);
    if (large === undefined || large === -1n) return undefined;
    size = Number(BigInt.asUintN(64, large));
  }
  const [next] = chunksBetween(source, data.offset + size + (size % 2), source.size);
  const chunkFollows = next !== undefined && next.offset + next.size <= source.size;
  const isPlaceholder = size === 0 || (size > SOX_PIPE_SIZE - frameBytes && size <= 2 ** 31);
  return isPlaceholder && !chunkFollows ? undefined : size;
}

export async function openWav(source: ByteSource): Promise<AudioFile> {
  const bigEndian = tagAt(bytesAt(source, 0, 4), 0) === "RIFX";
  const chunks = findChunks(source, bigEndian);
  const format = readFormatChunk(source, chunks.format, bigEndian);
  const { offset } = chunks.data;
  const claimedBytes = dataSize(source, chunks.data, chunks.sizes, format.frameBytes);
  if (format.tag === FORMAT_TAG.mp3 || format.tag === FORMAT_TAG.mpeg) {
    const { openMp3 } = await import("../mp3/mp3-decoder.ts");
    return openMp3(sliceSource(source, offset, Math.min(claimedBytes ?? Infinity, source.size - offset)));
  }
  return openPcmRegion(source, { type: "wav", format: { ...pcmFormatOf(format), bigEndian }, offset, claimedBytes });
}
