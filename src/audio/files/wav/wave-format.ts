export const FORMAT_TAG = {
  integer: 1,
  float: 3,
  aLaw: 6,
  muLaw: 7,
  mpeg: 0x50,
  mp3: 0x55,
  extensible: 0xfffe,
} as const;

/** As the size of a chunk: "read to the end", or in RF64 "see the ds64 chunk". */
export const UNKNOWN_SIZE = 0xffffffff;
