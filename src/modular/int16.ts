/** Samples as 16-bit integers: multiplied by 32767, rounded towards 0 and clipped, with no dither. */
export function toInt16(samples: Float32Array): Int16Array {
  const integers = new Int16Array(samples.length);
  for (let i = 0; i < samples.length; i++) integers[i] = Math.max(-32768, Math.min(32767, samples[i]! * 32767));
  return integers;
}
