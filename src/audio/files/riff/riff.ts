import { type ByteSource, bytesAt, toByteSource } from "../byte-source.ts";
import { tagAt } from "../bytes.ts";
import { AudioFileError } from "../decoder.ts";
import { CHUNK_HEADER_BYTES, type Chunk, chunksBetween } from "./chunks.ts";

export interface RiffChunk extends Chunk {
  /** Of a `RIFF` or `LIST` chunk. */
  type?: string;
  /** Empty unless it is a `RIFF` or `LIST` chunk. */
  children: RiffChunk[];
}

const MAX_DEPTH = 32;
const MAX_CHUNKS = 1_000_000;
const MAX_TEXT_BYTES = 1 << 16;

/** The tree of a RIFF file's chunks. Their bodies are not read: each has its place in the file. */
export function readRiff(input: Uint8Array | ArrayBuffer | ByteSource): RiffChunk {
  const source = toByteSource(input);
  const [root] = chunksBetween(source, 0, source.size);
  if (root?.id !== "RIFF") throw new AudioFileError("not a RIFF file");
  let count = 0;
  const expand = (chunk: Chunk, end: number, depth: number): RiffChunk => {
    const place = `the "${chunk.id}" chunk at byte ${chunk.offset - CHUNK_HEADER_BYTES}`;
    if (chunk.offset + chunk.size > end) {
      const cause = end === source.size ? "the file is cut off" : "the file is damaged";
      throw new AudioFileError(`${cause}: ${place} claims ${chunk.size} bytes, but has room for ${end - chunk.offset}`);
    }
    if (depth > MAX_DEPTH) throw new AudioFileError(`${place} is nested more than ${MAX_DEPTH} deep`);
    if (++count > MAX_CHUNKS) throw new AudioFileError(`the file has more than ${MAX_CHUNKS} chunks`);
    if ((chunk.id !== "RIFF" && chunk.id !== "LIST") || chunk.size < 4) return { ...chunk, children: [] };
    const bodyEnd = chunk.offset + chunk.size;
    const children = Array.from(chunksBetween(source, chunk.offset + 4, bodyEnd), (child) =>
      expand(child, bodyEnd, depth + 1),
    );
    return { ...chunk, type: tagAt(bytesAt(source, chunk.offset, 4), 0), children };
  };
  return expand(root, source.size, 0);
}

/** The chunks directly in `parent` that have one of these ids, or are lists of one of these types. */
export function childrenNamed(parent: RiffChunk | undefined, ...names: string[]): RiffChunk[] {
  return parent?.children.filter((child) => names.includes(child.type ?? child.id)) ?? [];
}

function decodeText(bytes: Uint8Array): string {
  const text = bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(text);
  } catch {
    return new TextDecoder("windows-1252").decode(text);
  }
}

/** The texts of the `INFO` list in `parent`, by id: `INAM` is the name, `IART` the artist, `ICMT` a comment. */
export function readRiffInfo(input: Uint8Array | ArrayBuffer | ByteSource, parent: RiffChunk): Record<string, string> {
  const source = toByteSource(input);
  return Object.fromEntries(
    childrenNamed(parent, "INFO")
      .flatMap((list) => list.children)
      .map(({ id, offset, size }) => [id, decodeText(bytesAt(source, offset, Math.min(size, MAX_TEXT_BYTES)))]),
  );
}
