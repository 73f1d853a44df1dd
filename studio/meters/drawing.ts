export type Draw = (pen: CanvasRenderingContext2D, analyser: AnalyserNode) => void;

const SCOPE_FRAMES = 1024;
const [LOWEST_HZ, HIGHEST_HZ] = [30, 20_000];
const [FLOOR_DB, CEILING_DB] = [-100, -15];

/** Starts at a rising zero crossing, so that a steady note stands still. */
export function scope(): Draw {
  let samples: Float32Array<ArrayBuffer> | undefined;
  return (pen, analyser) => {
    const { width, height } = pen.canvas;
    samples ??= new Float32Array(analyser.fftSize);
    analyser.getFloatTimeDomainData(samples);
    let start = samples.length - SCOPE_FRAMES;
    while (start > 1 && !(samples[start - 1]! < 0 && samples[start]! >= 0)) start--;
    pen.beginPath();
    for (let frame = 0; frame < SCOPE_FRAMES; frame += 2) {
      // The curve lets quiet sounds show, and still keeps loud ones inside.
      pen.lineTo((frame * width) / SCOPE_FRAMES, (height / 2) * (1 - Math.tanh(3 * samples[start + frame]!)));
    }
    pen.stroke();
  };
}

/** Level against pitch, with a line at 100 Hz, 1 kHz and 10 kHz. */
export function spectrum(): Draw {
  let levels: Float32Array<ArrayBuffer> | undefined;
  return (pen, analyser) => {
    const { width, height } = pen.canvas;
    levels ??= new Float32Array(analyser.frequencyBinCount);
    analyser.getFloatFrequencyData(levels);
    const binAt = (x: number): number =>
      Math.round(
        (LOWEST_HZ * (HIGHEST_HZ / LOWEST_HZ) ** (x / width) * analyser.fftSize) / analyser.context.sampleRate,
      );
    pen.globalAlpha = 0.2;
    for (const hertz of [100, 1000, 10_000]) {
      pen.fillRect(Math.round((width * Math.log(hertz / LOWEST_HZ)) / Math.log(HIGHEST_HZ / LOWEST_HZ)), 0, 1, height);
    }
    pen.globalAlpha = 0.8;
    const bar = Math.round(3 * devicePixelRatio);
    for (let x = 0; x < width; x += bar) {
      const level = Math.max(...levels.subarray(binAt(x), Math.max(binAt(x) + 1, binAt(x + bar))));
      pen.fillRect(x, height, bar - 1, -height * Math.max(0, (level - FLOOR_DB) / (CEILING_DB - FLOOR_DB)));
    }
    pen.globalAlpha = 1;
  };
}
