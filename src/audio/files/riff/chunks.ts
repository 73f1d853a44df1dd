import { type ByteSource, bytesAt } from "../byte-source.ts";
import { tagAt, viewOf } from "../bytes.ts";
import { AudioFileError } from "../decoder.ts";

export interface Chunk {
  id: string;
  /** Where the body starts, from the start of the file. */
  offset: number;
  /** Of the body, as the file claims it. */
  size: number;
}

export const CHUNK_HEADER_BYTES = 8;

export function isChunkId(id: string): boolean {
  return /^[ -~]{4}$/.test(id);
}

/**
 * The chunks that start between two places of a RIFF file, or of an IFF file, whose sizes are big-endian. Stops at
 * bytes that are not a chunk.
 */
export function* chunksBetween(source: ByteSource, start: number, end: number, bigEndian = false): Generator<Chunk> {
  for (let at = start; at + CHUNK_HEADER_BYTES <= end; ) {
    const header = bytesAt(source, at, CHUNK_HEADER_BYTES);
    const id = tagAt(header, 0);
    if (header.length < CHUNK_HEADER_BYTES || !isChunkId(id)) return;
    const size = viewOf(header).getUint32(4, !bigEndian);
    yield { id, offset: at + CHUNK_HEADER_BYTES, size };
    at += CHUNK_HEADER_BYTES + size;
    // Some writers forget the pad byte after an odd size, and the next id follows at once.
    if (size % 2 === 1 && !isChunkId(tagAt(bytesAt(source, at, 4), 0))) at++;
  }
}

/** The start of a chunk's body: at least `min` bytes and at most `max`. */
export function chunkBody(source: ByteSource, chunk: Chunk, min: number, max: number = min): DataView {
  const body = bytesAt(source, chunk.offset, Math.min(chunk.size, max));
  if (body.length >= min) return viewOf(body);
  const place = `the "${chunk.id}" chunk at byte ${chunk.offset - CHUNK_HEADER_BYTES}`;
  throw new AudioFileError(`${place} has ${body.length} bytes, but needs ${min}`);
}
