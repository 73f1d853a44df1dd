// The codes of FLAC (RFC 9639) that the reader and the writer share.

/** By the code in a frame header. 0 stands for a code that has another meaning. */
export const SAMPLE_RATES: readonly number[] = [
  0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000,
];
export const RATE_CODE = { fromStreamInfo: 0, kilohertzIn8Bits: 12, hertzIn16Bits: 13, tensIn16Bits: 14 } as const;
export const BIT_DEPTHS: readonly number[] = [0, 8, 12, 0, 16, 20, 24, 32];

export const FRAME_SYNC = 0xfff8;
export const STREAM_INFO_BYTES = 34;
export const CRC8_POLYNOMIAL = 0x07;
export const CRC16_POLYNOMIAL = 0x8005;

/** Channel codes below these give the number of independent channels, less one. */
export const STEREO = { leftSide: 8, sideRight: 9, midSide: 10 } as const;

/** To `fixed` add the order, and to `lpc` the order less one. */
export const SUBFRAME = { constant: 0, verbatim: 1, fixed: 8, lpc: 32 } as const;

/** By order: the polynomial through the last samples, newest first. */
export const FIXED_PREDICTORS: readonly (readonly number[])[] = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];
