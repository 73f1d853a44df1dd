import { type ByteSource, ByteWindow } from "../byte-source.ts";
import { tagAt, viewOf } from "../bytes.ts";
import { createCrc } from "../crc.ts";
import { AudioFileError } from "../decoder.ts";

export interface Page {
  serial: number;
  sequence: number;
  /** How far the stream has come by the last packet that ends here, or -1 if none does. */
  granule: number;
  isFirst: boolean;
  isLast: boolean;
  offset: number;
  /** The whole page and its body, valid until the next page is taken. */
  bytes: Uint8Array;
  body: Uint8Array;
}

const HEADER_BYTES = 27;
const MAX_PAGE_BYTES = HEADER_BYTES + 255 + 255 * 255;
const CHECKSUM_OFFSET = 22;

/** The pages of an Ogg file, each with its checksum verified, up to a cut or to what follows the last stream. */
export function* pagesOf(source: ByteSource): Generator<Page> {
  const window = new ByteWindow(source);
  const crc = createCrc(32, 0x04c11db7);
  let mayEnd = false;
  for (let offset = 0; offset + HEADER_BYTES <= source.size; ) {
    const ahead = window.at(offset, MAX_PAGE_BYTES);
    if (tagAt(ahead, 0) !== "OggS") {
      if (mayEnd) return;
      throw new AudioFileError(`the Ogg file is damaged: no page starts at byte ${offset}`);
    }
    const bodyStart = HEADER_BYTES + ahead[HEADER_BYTES - 1]!;
    const size = ahead.subarray(HEADER_BYTES, bodyStart).reduce((sum, segment) => sum + segment, bodyStart);
    if (size > ahead.length) return;
    const bytes = ahead.subarray(0, size);
    const view = viewOf(bytes);
    const overHeader = crc(new Uint8Array(4), crc(bytes.subarray(0, CHECKSUM_OFFSET)));
    if (crc(bytes.subarray(CHECKSUM_OFFSET + 4), overHeader) !== view.getUint32(CHECKSUM_OFFSET, true)) {
      throw new AudioFileError(`the Ogg file is damaged: the page at byte ${offset} fails its checksum`);
    }
    mayEnd = (bytes[5]! & 4) !== 0;
    yield {
      serial: view.getUint32(14, true),
      sequence: view.getUint32(18, true),
      granule: Number(view.getBigInt64(6, true)),
      isFirst: (bytes[5]! & 2) !== 0,
      isLast: mayEnd,
      offset,
      bytes,
      body: bytes.subarray(bodyStart),
    };
    offset += size;
  }
}
