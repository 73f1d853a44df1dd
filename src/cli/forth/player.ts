import { mapBlocks } from "../../audio/stream.ts";
import { ForthStream } from "../../forth/synth/forth-stream.ts";
import { NoDeviceError, play } from "../../node/playback/speakers.ts";
import type { DeviceFlags } from "../play/listen.ts";
import { Bye, type Session } from "./session.ts";

/** Short enough that a change is heard at once, and long enough to outlast compiling one. */
const PACING = { leadSeconds: 0.12, blockSeconds: 0.02, bufferSeconds: 0.03, fadeSeconds: 0.15 };

/** A wrong number typed into a running program must not reach the ears at a thousand times full scale. */
function clip(block: Float32Array): void {
  for (let i = 0; i < block.length; i++) block[i] = Math.max(-1, Math.min(1, block[i]!));
}

/** Plays a session's `update` on the speakers, for `seconds` or until the session ends. */
export async function playSession(
  session: Session,
  { driver, device, seconds }: DeviceFlags & { seconds?: number },
  onMistake: () => void,
): Promise<void> {
  const onError = (error: Error): void => {
    session.report(error);
    onMistake();
  };
  const stream = new ForthStream(session.forth, { seconds, channels: 2, onError });
  try {
    await play(mapBlocks(stream, clip), { ...PACING, driver, device, signal: session.ended });
  } catch (error) {
    if (error instanceof Bye) return;
    if (!(error instanceof NoDeviceError)) throw error;
    throw new NoDeviceError(
      `${error.message}\nTo write it to a file instead: timbrel forth FILE --seconds 30 -o out.wav`,
    );
  }
}
