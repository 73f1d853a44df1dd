import { tagAt } from "./bytes.ts";

export const ID3_HEADER_BYTES = 10;

/** The whole size of the ID3v2 tag that the bytes start with, or 0 if they do not. */
export function id3TagSize(bytes: Uint8Array): number {
  if (bytes.length < ID3_HEADER_BYTES || tagAt(bytes, 0, 3) !== "ID3" || bytes[3]! > 4) return 0;
  const hasFooter = (bytes[5]! & 0x10) !== 0;
  const bodySize = bytes.subarray(6, 10).reduce((size, byte) => (size << 7) | (byte & 0x7f), 0);
  return bodySize + (hasFooter ? 2 : 1) * ID3_HEADER_BYTES;
}
