import { checkRange } from "../../audio/quantities.ts";
import { assertPlayable } from "../../song/check.ts";
import type { Song } from "../../song/types.ts";
import { compilePatch } from "../fast/compile-patch.ts";
import {
  type FromWorklet,
  PROCESSOR_NAME,
  type PreparedSong,
  type ToWorklet,
  type WorkletSetup,
} from "./worklet-protocol.ts";

export interface PlaySongOptions {
  /** Live or offline, at any rate. Without it, one is made for this song and closed at its end. */
  context?: BaseAudioContext | undefined;
  /** Where the song goes: the context's speakers by default. Giving it gives the context too. */
  output?: AudioNode | undefined;
  loop?: boolean | undefined;
  /** What sample oscillators read. */
  samples?: Int16Array | undefined;
  /** Stops the song, as `stop()` does. */
  signal?: AbortSignal | undefined;
  /** Called as each row begins, counted from the start of the song. */
  onRow?: ((row: number) => void) | undefined;
  /** Where `song.worklet.js` is served, if your bundler does not follow `new URL(…, import.meta.url)`. */
  workletUrl?: string | URL | undefined;
}

export interface SongPlayback {
  readonly node: AudioWorkletNode;
  /** Resolves when the song has ended or faded out. Rejects if it cannot go on, as when its sound becomes NaN. */
  readonly finished: Promise<void>;
  /** Fades out, over 0.075 s by default. */
  stop(fadeSeconds?: number): void;
  seek(row: number): void;
  /** Swaps the song without losing the place. @throws SongError, and plays on, if the new one cannot be played. */
  update(song: Song): void;
}

/** Longer than any device takes to play what it was last given. */
const LINGER_MS = 1000;

async function loadWorklet(context: BaseAudioContext, url: string | URL | undefined): Promise<void> {
  if (!context.audioWorklet) throw new Error("this page has no AudioWorklet: serve it over https or from localhost");
  // Written out in full, as bundlers look for this form. A context runs a module only once, however often it is added.
  await context.audioWorklet.addModule(url ?? new URL("./song.worklet.js", import.meta.url));
}

function prepare(song: Song, samples: Int16Array | undefined): PreparedSong {
  assertPlayable(song);
  return { song, compiled: compilePatch(song.patch, { bpm: song.bpm, samples }) };
}

function control(node: AudioWorkletNode, { onRow, signal, samples }: PlaySongOptions): SongPlayback {
  const send = (message: ToWorklet) => node.port.postMessage(message);
  const stop = (fadeSeconds = 0.075) => {
    checkRange("fadeSeconds", fadeSeconds, 0, 3600);
    // A context that is not running would never get to the end of a fade.
    send({ type: "stop", fadeSeconds: node.context.state === "running" ? fadeSeconds : 0 });
  };
  const onAbort = () => stop();
  const finished = new Promise<void>((resolve, reject) => {
    node.onprocessorerror = () => reject(new Error("the audio worklet has failed"));
    node.port.onmessage = ({ data }: MessageEvent<FromWorklet>) => {
      if (data.type === "row") onRow?.(data.row);
      else if (data.type === "ended") resolve();
      else reject(new Error(data.message));
    };
  });
  if (signal?.aborted) stop(0);
  signal?.addEventListener("abort", onAbort);
  return {
    node,
    finished: finished.finally(() => signal?.removeEventListener("abort", onAbort)),
    stop,
    seek: (row) => send({ type: "seek", row: checkRange("the row", row, 0) }),
    update: (song) => send({ type: "song", ...prepare(song, samples) }),
  };
}

/**
 * Plays a song in a page. It is synthesized in an AudioWorklet, so a busy page leaves no gap. Browsers allow sound
 * only after a click or a key press, so call this from one.
 */
export async function playSong(song: Song, options: PlaySongOptions = {}): Promise<SongPlayback> {
  const { samples, loop = false } = options;
  const processorOptions: WorkletSetup = { ...prepare(song, samples), samples, loop };
  const given = options.context ?? options.output?.context;
  if (!given && typeof AudioContext === "undefined") {
    throw new Error('there is no Web Audio here: in Node, pass songSound(song) to play from "timbrel/node"');
  }
  const own = given ? undefined : new AudioContext({ latencyHint: "playback" });
  const context = given ?? own!;
  const release = () => void setTimeout(() => own?.close(), LINGER_MS);
  try {
    if (context instanceof AudioContext) void context.resume();
    await loadWorklet(context, options.workletUrl);
    const shape = { numberOfInputs: 0, outputChannelCount: [2] };
    const node = new AudioWorkletNode(context, PROCESSOR_NAME, { ...shape, processorOptions });
    node.connect(options.output ?? context.destination);
    const playback = control(node, options);
    return { ...playback, finished: playback.finished.finally(release) };
  } catch (error) {
    release();
    throw error;
  }
}
