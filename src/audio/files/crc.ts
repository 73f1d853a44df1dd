export type Crc = (bytes: Uint8Array, start?: number) => number;

/** A cyclic redundancy check that takes the highest bit first and starts from 0, as FLAC's and Ogg's do. */
export function createCrc(bits: 8 | 16 | 32, polynomial: number): Crc {
  // The register is kept in the top of 32 bits, so one loop serves every width.
  const shift = 32 - bits;
  const table = new Int32Array(256).map((_, byte) => {
    let register = byte << 24;
    for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ (register < 0 ? polynomial << shift : 0);
    return register;
  });
  return (bytes, start = 0) => {
    let register = start << shift;
    for (let i = 0; i < bytes.length; i++) register = (register << 8) ^ table[(register >>> 24) ^ bytes[i]!]!;
    return register >>> shift;
  };
}
