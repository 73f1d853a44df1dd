import { statSync } from "node:fs";
import { type AudioStream, deriveStream } from "../../audio/stream.ts";
import type { Performer } from "../../live/sound/performer.ts";
import { NoDeviceError, play } from "../../node/playback/speakers.ts";
import type { LiveFlags } from "./options.ts";
import { Session } from "./session.ts";

/** The lead outlasts the compiling of an instrument that a save brings in. */
const PACING = { leadSeconds: 0.25, blockSeconds: 0.02, fadeSeconds: 0.3 };
const POLL_MS = 30;
const TAIL_SECONDS = 2;
/** The group of the process that ends the performance, which outlasts every save. */
const ENDING = "ending";

/** Polling sees a save however an editor makes it: in place, by renaming, or through a link. */
function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
  } catch {
    return "missing";
  }
}

function reload(session: Session, quiet: boolean | undefined): void {
  try {
    const { time } = session.performer.replace(session.read(), (other) => other.group !== ENDING);
    if (!quiet) console.error(`${session.path}: replaced on beat ${+time.toFixed(2)}`);
  } catch (error) {
    console.error(`error: ${(error as Error).message}\nThe program that was playing plays on.`);
  }
}

/** Reloads once the files have changed and then stayed the same, so that none is read half written. */
function watch(session: Session, programStamp: string, quiet: boolean | undefined): NodeJS.Timeout {
  const loaded = new Map([[session.path, programStamp]]);
  let before = "";
  return setInterval(() => {
    const stamps = [session.path, ...session.files].map((path) => [path, stampOf(path)] as const);
    const isChanged = stamps.some(([path, stamp]) => stamp !== (loaded.get(path) ?? stamp));
    const isSettled = before === String(stamps);
    before = String(stamps);
    if (isChanged && !isSettled) return;
    for (const [path, stamp] of stamps) loaded.set(path, stamp);
    if (isChanged) reload(session, quiet);
  }, POLL_MS);
}

/** Starts nothing from a beat on, and ends once the last notes have had time to fade. */
function endingAt(performer: Performer, beats: number): AudioStream {
  const { mixer } = performer;
  const ending = performer.scheduler.start([], 1, undefined, beats);
  ending.group = ENDING;
  ending.operations.push(() => {
    performer.stopAll();
    mixer.frames = Math.ceil((performer.seconds + TAIL_SECONDS) * mixer.sampleRate);
  });
  return deriveStream(performer.stream(), { frames: undefined });
}

/** Plays a program, and replaces it on the next beat whenever its file is saved. */
export async function follow(path: string, flags: LiveFlags): Promise<void> {
  const { beats, driver, device, quiet } = flags;
  const session = new Session(path, flags);
  const { performer } = session;
  const stamp = stampOf(path);
  performer.run(session.read());
  performer.prepare();
  const stream = beats === undefined ? performer.stream() : endingAt(performer, beats);
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  const timer = path === "-" ? undefined : watch(session, stamp, quiet);
  let isAnnounced = quiet || !timer;
  const onProgress = (): void => {
    if (!isAnnounced) console.error(`Playing ${path}. Save it to change the music; Ctrl-C stops.`);
    isAnnounced = true;
  };
  // Only once, so that a second Ctrl-C ends the process there and then.
  process.once("SIGINT", stop);
  try {
    await play(stream, { ...PACING, driver, device, signal: stopping.signal, onProgress });
  } catch (error) {
    if (!(error instanceof NoDeviceError)) throw error;
    throw new NoDeviceError(`${error.message}\nTo write a file instead, give --beats and -o.`);
  } finally {
    clearInterval(timer);
    process.off("SIGINT", stop);
  }
}
