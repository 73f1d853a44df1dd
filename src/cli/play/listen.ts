import { type Command, Option } from "commander";
import type { AudioStream } from "../../audio/stream.ts";
import { DRIVERS, type DriverName } from "../../node/playback/protocol.ts";
import { NoDeviceError, play, Speakers } from "../../node/playback/speakers.ts";
import { statusLine } from "./status-line.ts";

export interface DeviceFlags {
  driver?: DriverName;
  device?: string;
  quiet?: boolean;
}

export function addDeviceOptions(command: Command): Command {
  return command
    .addOption(new Option("--driver <name>", "the first that works by default").choices(DRIVERS))
    .option("--device <name>", "an output of the pulse or alsa driver");
}

export interface Listening {
  /** Where in its file the audio begins. */
  startSeconds?: number;
  /** Someone plays or edits as it sounds, so being prompt matters more than riding out a stall. */
  live?: boolean;
  /** What to do instead, when there is no device. */
  advice?: string;
}

const RECORDED = { leadSeconds: 2, blockSeconds: 0.1, bufferSeconds: 0.3 };
const LIVE = { leadSeconds: 0.06, blockSeconds: 0.01, bufferSeconds: 0.015 };
const FADE_SECONDS = 0.3;

/** Plays a stream for a verb, with position and level on a terminal. Ctrl-C fades it out; then the result is false. */
export async function listen(input: AudioStream, flags: DeviceFlags, listening: Listening = {}): Promise<boolean> {
  const { startSeconds = 0, live, advice } = listening;
  const { bufferSeconds, ...pacing } = live ? LIVE : RECORDED;
  const format = { sampleRate: input.sampleRate, channels: Math.min(input.channels, 2) };
  const device = { driver: flags.driver, device: flags.device, bufferSeconds };
  const speakers = await Speakers.open({ ...format, ...device }).catch((error) => {
    throw error instanceof NoDeviceError && advice ? new NoDeviceError(`${error.message}\n${advice}`) : error;
  });
  const status = flags.quiet ? undefined : statusLine(input, startSeconds);
  const stopping = new AbortController();
  const stop = () => stopping.abort();
  // Only once, so that a second Ctrl-C ends the process there and then.
  process.once("SIGINT", stop);
  try {
    await play(status?.stream ?? input, {
      ...pacing,
      destination: speakers,
      mismatch: "convert",
      fadeSeconds: FADE_SECONDS,
      signal: stopping.signal,
      onProgress: (seconds) => status?.show(Math.max(0, seconds - bufferSeconds)),
    });
  } finally {
    status?.wipe();
    await speakers.close();
    process.off("SIGINT", stop);
  }
  if (speakers.gaps > 0) console.error(`warning: the sound came too slowly, and had ${speakers.gaps} gap(s)`);
  return !stopping.signal.aborted;
}
