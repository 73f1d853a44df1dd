import { once } from "node:events";
import { AUDIO_FILE_TYPES, audioFileTypeOf } from "../../audio/files/file-types.ts";
import { freeze } from "../../live/freeze/freeze.ts";
import { ProgramError } from "../../live/language/program.ts";
import type { Mixer } from "../../live/sound/mixer.ts";
import { checkLength, recordBeats } from "../../live/sound/record.ts";
import { writeAudioFile } from "../../node/audio-files/write-audio-file.ts";
import { writeWholeFile } from "../../node/whole-file.ts";
import { writeSong } from "../../song/write.ts";
import { formatClock } from "../progress.ts";
import { checkPaths } from "../render/options.ts";
import { UsageError } from "../verb.ts";
import { isSongPath, type LiveFlags } from "./options.ts";
import { Session } from "./session.ts";

const toLine = (event: object): string => `${JSON.stringify(event, (_, value) => value ?? null)}\n`;

async function print(lines: string[]): Promise<void> {
  if (lines.length > 0 && !process.stdout.write(lines.splice(0).join(""))) await once(process.stdout, "drain");
}

function writeFrozen(mixer: Mixer, output: string, { bpm, rowsPerBeat, quiet }: LiveFlags): void {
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

async function writeSound(mixer: Mixer, output: string, { quiet }: LiveFlags): Promise<void> {
  const { clipped } = await writeAudioFile(output, mixer, output === "-" ? { type: "wav" } : {});
  if (clipped > 0) console.error(`warning: ${clipped} samples were clipped; float WAV or raw would keep them`);
  const length = formatClock(mixer.frames / mixer.sampleRate, 1);
  if (!quiet) console.error(`${output === "-" ? "standard output" : output}: ${length} long`);
}

/** Runs `--beats` of a program as fast as it goes, for `--trace` and `-o`. */
export async function runOffline(path: string, flags: LiveFlags): Promise<void> {
  const { output, beats = 0, tail } = flags;
  if (output !== undefined && output !== "-" && !isSongPath(output) && !audioFileTypeOf(output)) {
    throw new UsageError(`cannot tell what to write to ${output}: end it in .${AUDIO_FILE_TYPES.join(", .")}, .yml or .json`);
  }
  checkLength(beats, flags.bpm, tail);
  const lines: string[] = [];
  const session = new Session(path, flags, flags.trace ? (event) => lines.push(toLine(event)) : undefined);
  const { performer } = session;
  try {
    performer.run(session.read());
  } catch (error) {
    if (flags.trace && error instanceof ProgramError) await print([toLine({ t: 0, sec: 0, type: "error", kind: "rejected" })]);
    throw error;
  }
  checkPaths([path, flags.samples, ...session.files], [output]);
  for (const _ of recordBeats(performer, beats, tail)) {
    if (output === undefined) performer.mixer.cues.length = 0;
    await print(lines);
  }
  if (output === undefined) return;
  if (isSongPath(output)) writeFrozen(performer.mixer, output, flags);
  else await writeSound(performer.mixer, output, flags);
}
