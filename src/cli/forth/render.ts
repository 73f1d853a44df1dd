import type { AudioFileType } from "../../audio/files/file-types.ts";
import type { SampleFormat } from "../../audio/pcm/format.ts";
import { ForthStream } from "../../forth/synth/forth-stream.ts";
import { writeAudioFile } from "../../node/audio-files/write-audio-file.ts";
import { formatClock } from "../progress.ts";
import type { Session } from "./session.ts";

export interface RenderRequest {
  output: string;
  type: AudioFileType;
  seconds: number;
  channels?: number;
  format?: SampleFormat;
  quiet?: boolean;
}

export async function renderSession(session: Session, request: RenderRequest): Promise<void> {
  const { output, type, seconds, channels, format, quiet } = request;
  const stream = new ForthStream(session.forth, { seconds, channels });
  const { clipped } = await writeAudioFile(output, stream, { type, sampleFormat: format }).finally(() =>
    session.flush(),
  );
  const name = output === "-" ? "standard output" : output;
  if (clipped > 0)
    session.screen.say(`warning: ${name}: ${clipped} samples were clipped; float WAV or raw would keep them`);
  if (!quiet)
    session.screen.say(`${name}: ${formatClock(seconds, 1)} long, ${stream.channels === 1 ? "mono" : "stereo"}`);
}
