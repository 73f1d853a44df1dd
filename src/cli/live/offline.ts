import { once } from "node:events";
import { AUDIO_FILE_TYPES, audioFileTypeOf } from "../../audio/files/file-types.ts";
import { ProgramError } from "../../live/language/program.ts";
import { checkLength, recordBeats } from "../../live/sound/record.ts";
import { checkPaths } from "../render/options.ts";
import { UsageError } from "../verb.ts";
import { isSongPath, type LiveFlags } from "./options.ts";
import { Session } from "./session.ts";

const toLine = (event: object): string => `${JSON.stringify(event, (_, value) => value ?? null)}\n`;

async function print(lines: string[]): Promise<void> {
  if (lines.length > 0 && !process.stdout.write(lines.splice(0).join(""))) await once(process.stdout, "drain");
}

/** Runs `--beats` of a program as fast as it goes, for `--trace` and `-o`. */
export async function runOffline(path: string, flags: LiveFlags): Promise<void> {
  const { output, beats = 0, tail } = flags;
  if (output !== undefined && output !== "-" && !isSongPath(output) && !audioFileTypeOf(output)) {
    throw new UsageError(
      `cannot tell what to write to ${output}: end it in .${AUDIO_FILE_TYPES.join(", .")}, .yml or .json`,
    );
  }
  checkLength(beats, flags.bpm, tail);
  const lines: string[] = [];
  const session = new Session(path, flags, flags.trace ? (event) => lines.push(toLine(event)) : undefined);
  const { performer } = session;
  try {
    performer.run(session.read());
  } catch (error) {
    if (flags.trace && error instanceof ProgramError)
      await print([toLine({ t: 0, sec: 0, type: "error", kind: "rejected" })]);
    throw error;
  }
  checkPaths([path, flags.samples, ...session.files], [output]);
  for (const _ of recordBeats(performer, beats, tail)) {
    if (output === undefined) performer.mixer.cues.length = 0;
    await print(lines);
  }
  if (output === undefined) return;
  const { writeFrozen, writeSound } = await import("./write.ts");
  if (isSongPath(output)) writeFrozen(performer.mixer, output, flags);
  else await writeSound(performer.mixer, output, flags);
}
