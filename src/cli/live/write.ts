import { freeze } from "../../live/freeze/freeze.ts";
import type { Mixer } from "../../live/sound/mixer.ts";
import { writeAudioFile } from "../../node/audio-files/write-audio-file.ts";
import { writeWholeFile } from "../../node/whole-file.ts";
import { writeSong } from "../../song/write.ts";
import { formatClock } from "../progress.ts";
import type { LiveFlags } from "./options.ts";

export function writeFrozen(mixer: Mixer, output: string, { bpm, rowsPerBeat, quiet }: LiveFlags): void {
  const { song, losses } = freeze(mixer, bpm, rowsPerBeat);
  writeWholeFile(output, writeSong(song, { format: /\.json$/i.test(output) ? "json" : "yaml" }));
  for (const loss of losses) console.error(`warning: ${loss}`);
  if (quiet) return;
  const shape = `${song.bpm} bpm, ${song.rowsPerBeat} rows per beat, ${song.score.tracks.length} track(s)`;
  console.error(`${output}: ${shape}${losses.length === 0 ? "; nothing was rounded" : ""}`);
  if (song.rowsPerBeat > 24 && rowsPerBeat === undefined) {
    console.error("For a song that is easier to edit and less exact, give --rows-per-beat.");
  }
}

export async function writeSound(mixer: Mixer, output: string, { quiet }: LiveFlags): Promise<void> {
  const { clipped } = await writeAudioFile(output, mixer, output === "-" ? { type: "wav" } : {});
  if (clipped > 0) console.error(`warning: ${clipped} samples were clipped; float WAV or raw would keep them`);
  const length = formatClock(mixer.frames / mixer.sampleRate, 1);
  if (!quiet) console.error(`${output === "-" ? "standard output" : output}: ${length} long`);
}
