import { availableParallelism } from "node:os";
import type { Cut } from "../../signal/balance.ts";
import { assertPlayable } from "../../song/check.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import type { Song } from "../../song/types.ts";
import { ticksPerRow } from "../../song/wiring.ts";
import { engineFor } from "../../synth/fast/engine-for.ts";
import { SongCompiler } from "../../synth/fast/song-compiler.ts";
import { changesSpeed, type RenderOptions, renderSong, type SongStream } from "../../synth/render-song.ts";
import { NonFiniteError } from "../../synth/synthesizer.ts";
import { letSignalsIn } from "../interrupt.ts";
import { Crew } from "./crew.ts";
import { allocateQueue } from "./frame-queue.ts";
import { StageProgram } from "./stage-program.ts";

export interface ThreadOptions extends Omit<RenderOptions, "engine"> {
  /** The most threads to use, this one included. By default, as many cores as the song repays. */
  threads?: number | undefined;
}

/** Await `ready` before each read, so that a thread that dies is noticed at once. */
export interface ThreadedSongStream extends SongStream {
  /** How many threads it uses. */
  readonly threads: number;
  /** Ends the other threads. They end by themselves once all is read. */
  close(): void;
}

/**
 * The milliseconds that the first extra thread, and each further one, must promise to save. The first is dear: it means
 * compiling twice, and on two cores it takes the one on which V8 would have optimised the kernels.
 */
const FIRST_THREAD_COST = 400;
const NEXT_THREAD_COST = 15;
/** Each thread takes about 12 MB. */
const MOST_BY_DEFAULT = 8;

/** In milliseconds: between looks at the workers, and before a read that was not made ready gives up on them. */
const LOOK_EVERY = 20;
const PATIENCE = 30_000;

function chooseCut(cuts: readonly Cut[], frames: number, countsStartUp: boolean): Cut {
  const startUp = (extra: number): number => (extra > 0 ? FIRST_THREAD_COST + NEXT_THREAD_COST * (extra - 1) : 0);
  const time = ({ cost, firstGroups }: Cut): number =>
    (cost * frames) / 1e6 + (countsStartUp ? startUp(firstGroups.length - 1) : 0);
  return cuts.reduce((best, cut) => (time(cut) < time(best) ? cut : best));
}

const alone = (stream: SongStream): ThreadedSongStream => Object.assign(stream, { threads: 1, close: () => {} });

/** Only the whole patch can tell which instrument is to blame, so it plays the song again up to the fault. */
function explain(error: NonFiniteError, song: Song, { samples, volumes }: RenderOptions): void {
  renderSong(song, { samples, volumes, from: error.frame / SAMPLE_RATE }).read(new Float32Array(2));
}

function startPipeline(
  song: Song,
  options: RenderOptions,
  compiler: SongCompiler,
  cut: Cut,
  frames: number,
): ThreadedSongStream {
  const workers = cut.firstGroups.length - 1;
  const crew = new Crew(workers);
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      crew.dismiss();
      if (error instanceof NonFiniteError) explain(error, song, options);
      throw error;
    }
  };
  const [stream, source] = guarded(() => {
    const stages = compiler.stages(cut.firstGroups, options.onSync !== undefined);
    const queues = stages.slice(1).map(({ inputs }) => allocateQueue(inputs.length, frames, workers));
    for (const [index, to] of queues.entries())
      crew.assign(index, { song, stage: stages[index]!, from: queues[index - 1], to });
    const last = stages.at(-1)!;
    const program = new StageProgram(last, { from: queues.at(-1) }, PATIENCE);
    return [renderSong(song, { ...options, engine: engineFor(last.compiled, program) }), program.source!] as const;
  });
  return {
    sampleRate: stream.sampleRate,
    channels: stream.channels,
    frames: stream.frames,
    threads: workers + 1,
    get progress() {
      return stream.progress;
    },
    preroll: () => guarded(() => stream.preroll()),
    read: (block) => guarded(() => stream.read(block)),
    async ready(wanted) {
      while (!source.waitForFrames(wanted, LOOK_EVERY)) {
        await letSignalsIn();
        if (crew.failure) throw crew.failure;
      }
    },
    close: () => crew.dismiss(),
  };
}

/** `renderSong` on several cores, with the very same samples. A song with a `speed` unit stays on one. */
export function renderSongInThreads(song: Song, { threads, ...options }: ThreadOptions = {}): ThreadedSongStream {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new RangeError(`threads must be a whole number from 1 up, not ${threads}`);
  }
  assertPlayable(song);
  const most = threads ?? Math.min(availableParallelism(), MOST_BY_DEFAULT);
  const length = song.score.length * song.score.rowsPerPattern * ticksPerRow(song);
  const frames = Math.min(length, Math.round((options.to ?? Infinity) * SAMPLE_RATE));
  if (most === 1 || !(frames > 0) || changesSpeed(song.patch)) return alone(renderSong(song, options));

  const compiler = new SongCompiler(song, options);
  const cut = chooseCut(compiler.cuts(frames, most), frames, threads === undefined);
  if (cut.firstGroups.length > 1) return startPipeline(song, options, compiler, cut, frames);
  return alone(renderSong(song, { ...options, engine: engineFor(compiler.whole().compiled) }));
}
