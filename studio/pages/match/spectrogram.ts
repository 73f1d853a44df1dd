import { MelSpectrogram, powerToDecibels } from "timbrel/hearing";
import type { Match } from "timbrel/match";
import type { Sighting } from "./protocol.ts";

const [COLUMNS, BANDS] = [320, 96];
const RANGE_DB = 70;
const clamped = (share: number): number => Math.min(Math.max(share, 0), 1);

/** From dark violet through orange to pale yellow, for a share of the range. */
const colourOf = (share: number): number[] => [
  12 + 243 * clamped(1.45 * share) ** 1.2,
  8 + 240 * clamped(share) ** 2.4,
  30 + 90 * Math.sin(Math.PI * clamped(1.4 * share)) + 150 * clamped(share) ** 8,
  255,
];

/** Returns what draws the matches of one recording, on the recording's scale. */
export function sightingsOf(recording: Float32Array): (match: Match) => Sighting {
  const step = Math.ceil(recording.length / COLUMNS);
  const analyser = new MelSpectrogram(44_100, { size: 1536, step, bands: BANDS, highHz: 17_000, scale: "htk" });
  const reference = analyser.analyze(recording).data.reduce((a, b) => Math.max(a, b));
  const draw = (samples: Float32Array): ImageData => {
    const { shape, data } = powerToDecibels(analyser.analyze(samples), { reference, least: 1e-30, range: Infinity });
    const columns = shape[1]!;
    const picture = new ImageData(columns, BANDS);
    for (const [cell, level] of data.entries()) {
      const row = BANDS - 1 - Math.floor(cell / columns);
      picture.data.set(colourOf(1 + level / RANGE_DB), 4 * (row * columns + (cell % columns)));
    }
    return picture;
  };
  const original = draw(recording);
  return (match) => ({ match, pictures: [original, draw(match.sound)] });
}
