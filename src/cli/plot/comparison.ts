import { MelSpectrogram, powerToDecibels } from "../../hearing/mel-spectrogram.ts";
import type { Match } from "../../match/match.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import { drawFigure, frequencyAxis, type Panel } from "./figure.ts";

const WIDTH = 560;
const RANGE_DB = 70;

/** A PNG of the recording's spectrogram beside that of its match, on one scale. */
export function drawComparison({ recording, sound, distance }: Match): Uint8Array {
  const size = recording.length > SAMPLE_RATE ? 2048 : 1024;
  const step = Math.ceil(recording.length / WIDTH);
  const analyser = new MelSpectrogram(SAMPLE_RATE, { size, step, bands: size / 16, highHz: 17_000, scale: "htk" });
  const powers = [recording, sound].map((samples) => analyser.analyze(samples));
  const reference = powers[0]!.data.reduce((a, b) => Math.max(a, b));
  const panels = ["recording", `match, ${distance.toFixed(2)} dB away`].map((title, index): Panel => {
    const { shape, data } = powerToDecibels(powers[index]!, { reference, least: 1e-30, range: Infinity });
    const [bands, frames] = shape as [number, number];
    return {
      title,
      seconds: [0, recording.length / SAMPLE_RATE],
      vertical: frequencyAxis(analyser.edgesHz.slice(1, -1)),
      unit: "level (dB)",
      range: [-RANGE_DB, 0],
      valueAt: (across, up) => data[Math.floor(up * bands) * frames + Math.floor(across * frames)]!,
    };
  });
  return drawFigure(panels, WIDTH, "beside");
}
