const OVERSAMPLING = 4;
const TAPS = 24;
const CHUNK = 128;

/** A Hann-windowed sinc for each of the points that lie between two samples. */
function interpolators(): Float64Array[] {
  return Array.from({ length: OVERSAMPLING - 1 }, (_, index) =>
    Float64Array.from({ length: TAPS }, (_, tap) => {
      const distance = Math.PI * (tap - (TAPS / 2 - 1) - (index + 1) / OVERSAMPLING);
      return (Math.sin(distance) / distance) * Math.cos(distance / TAPS) ** 2;
    }),
  );
}

/** Finds the highest point of the waveform between the samples, by four-fold oversampling. */
export class TruePeakDetector {
  peak = 0;
  readonly #filters = interpolators();
  /** No interpolated point can exceed the samples around it by more than this factor. */
  readonly #overshoot = Math.max(...this.#filters.map((taps) => taps.reduce((sum, tap) => sum + Math.abs(tap), 0)));
  readonly #windows: Float64Array[];

  constructor(channels: number) {
    this.#windows = Array.from({ length: channels }, () => new Float64Array(TAPS - 1 + CHUNK));
  }

  add(block: Float32Array, frames: number): void {
    const channels = this.#windows.length;
    for (let start = 0; start < frames; start += CHUNK) {
      const count = Math.min(CHUNK, frames - start);
      for (let channel = 0; channel < channels; channel++) {
        const window = this.#windows[channel]!;
        for (let i = 0; i < count; i++) window[TAPS - 1 + i] = block[(start + i) * channels + channel]!;
        this.#search(window, count);
        window.copyWithin(0, count, count + TAPS - 1);
      }
    }
  }

  #search(window: Float64Array, count: number): void {
    let largest = 0;
    for (let i = 0; i < count + TAPS - 1; i++) largest = Math.max(largest, Math.abs(window[i]!));
    if (largest * this.#overshoot <= this.peak) return;
    let peak = Math.max(this.peak, largest);
    for (const taps of this.#filters) {
      for (let i = 0; i < count; i++) {
        let value = 0;
        for (let tap = 0; tap < TAPS; tap++) value += taps[tap]! * window[i + tap]!;
        peak = Math.max(peak, Math.abs(value));
      }
    }
    this.peak = peak;
  }
}
