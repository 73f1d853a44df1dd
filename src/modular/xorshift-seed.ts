/** Where Marsaglia's xorshift128 starts, in the pluck and in Forth. */
export const XORSHIFT_SEED: readonly number[] = [0xdecafbad, 0x2fa9d05b, 0x041f67e3, 0x5c83ec1a];
