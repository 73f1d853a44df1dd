/**
 * The filter of ITU-R BS.1770, a high shelf and a high-pass, for one channel. The standard lists coefficients for
 * 48 kHz only; these are the analogue prototypes that give them, so it holds at any rate.
 */
export class KWeighting {
  readonly #shelf: readonly [number, number, number, number, number];
  readonly #highPass: readonly [number, number];
  readonly #state = new Float64Array(4);

  constructor(sampleRate: number) {
    const section = (hertz: number, quality: number) => {
      const k = Math.tan(Math.PI * Math.min(hertz / sampleRate, 0.49));
      const scale = 1 / (1 + k / quality + k * k);
      const poles = [2 * (k * k - 1) * scale, (1 - k / quality + k * k) * scale] as const;
      return { low: k * k * scale, band: (k / quality) * scale, high: scale, poles };
    };
    const { low, band, high, poles } = section(1681.974450955533, 0.7071752369554196);
    const highGain = 10 ** (3.999843853973347 / 20);
    const top = highGain * high;
    const middle = highGain ** 0.4996667741545416 * band;
    this.#shelf = [top + middle + low, 2 * (low - top), top - middle + low, ...poles];
    this.#highPass = section(38.13547087602444, 0.5003270373238773).poles;
  }

  /** Filters every `stride`th sample from `from` up to `to`, and returns the sum of the squares. */
  energy(block: Float32Array, from: number, to: number, stride: number): number {
    const [b0, b1, b2, a1, a2] = this.#shelf;
    const [c1, c2] = this.#highPass;
    const state = this.#state;
    let s0 = state[0]!;
    let s1 = state[1]!;
    let s2 = state[2]!;
    let s3 = state[3]!;
    let energy = 0;
    for (let i = from; i < to; i += stride) {
      const input = block[i]!;
      const shelved = b0 * input + s0;
      s0 = b1 * input - a1 * shelved + s1;
      s1 = b2 * input - a2 * shelved;
      const output = shelved + s2;
      s2 = -2 * shelved - c1 * output + s3;
      s3 = shelved - c2 * output;
      energy += output * output;
    }
    // Left to decay through silence, the state would become denormal, which is slow.
    if (Math.abs(s0) + Math.abs(s1) < 1e-30) s0 = s1 = 0;
    if (Math.abs(s2) + Math.abs(s3) < 1e-30) s2 = s3 = 0;
    state[0] = s0;
    state[1] = s1;
    state[2] = s2;
    state[3] = s3;
    return energy;
  }
}
