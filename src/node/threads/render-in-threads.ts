import { availableParallelism } from "node:os";
import type { Balancer } from "../../signal/balance.ts";
import type { Stage } from "../../signal/passes/stages.ts";
import { assertPlayable } from "../../song/check.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import type { Song } from "../../song/types.ts";
import { ticksPerRow } from "../../song/wiring.ts";
import { engineFor } from "../../synth/fast/engine-for.ts";
import { SongCompiler } from "../../synth/fast/song-compiler.ts";
import { changesSpeed, type Engine, type RenderOptions, renderSong, type SongStream } from "../../synth/render-song.ts";
import { NonFiniteError } from "../../synth/synthesizer.ts";
import { letSignalsIn } from "../interrupt.ts";
import { Crew } from "./crew.ts";
import { LastStage } from "./last-stage.ts";
import { allocateLedger } from "./ledger.ts";
import { CHANNEL_BYTES, spareBytes } from "./stage-program.ts";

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

/** The milliseconds that the first extra thread, and each further one, must promise to save. */
const FIRST_THREAD_COST = 150;
const NEXT_THREAD_COST = 15;
/** Each thread takes about 12 MB. */
const MOST_BY_DEFAULT = 8;

/** A stage may run this far ahead, in all rings together, to ride out passages that load one stage most. */
const RING_BYTES = 8 * 2 ** 20;
const LEAST_SLOTS = 4;

/** The milliseconds between looks at the workers. */
const LOOK_EVERY = 20;

interface Staffing {
  stages: Stage[];
  workers: number;
}

/** The stages for at most `most` threads, and how many work on them. None if one thread is quicker. */
function chooseStages(balancer: Balancer, frames: number, most: number, countsStartUp: boolean): Staffing | undefined {
  const milliseconds = (cost: number): number => (cost * frames) / 1e6;
  const alone = milliseconds(balancer.total);
  if (countsStartUp && alone / 2 < FIRST_THREAD_COST) return undefined;
  // From here on, a further thread saves less than it costs.
  const threads = countsStartUp ? Math.min(most, Math.floor(Math.sqrt(alone / NEXT_THREAD_COST))) : most;
  const pipeline = balancer.plan(threads);
  if (!pipeline || (countsStartUp && alone - milliseconds(pipeline.cost) < FIRST_THREAD_COST)) return undefined;
  return { stages: pipeline.stages, workers: Math.min(threads, pipeline.stages.length) - 1 };
}

const alone = (stream: SongStream): ThreadedSongStream => Object.assign(stream, { threads: 1, close: () => {} });

/** Only the whole patch can tell which instrument is to blame, so it plays the song again up to the fault. */
function explain(error: NonFiniteError, song: Song, { samples, volumes }: RenderOptions): void {
  renderSong(song, { samples, volumes, from: error.frame / SAMPLE_RATE }).read(new Float32Array(2));
}

/** Returns the program of the last stage, and an engine that plays it. */
function startPipeline(
  song: Song,
  compiler: SongCompiler,
  { stages, workers }: Staffing,
  frames: number,
  crew: Crew,
): { last: LastStage; engine: Engine } {
  const channels = stages.reduce((sum, { outputs }) => sum + outputs.length, 0);
  const slots = Math.max(LEAST_SLOTS, Math.floor(RING_BYTES / (CHANNEL_BYTES * Math.max(channels, 1))));
  const staged = compiler.staged(stages, ({ inputs, outputs }) => spareBytes(inputs.length, outputs.length, slots));
  const ledger = allocateLedger(stages.length, frames, slots);
  const job = { stages: staged.shared, ledger, score: song.score, framesPerRow: ticksPerRow(song) };
  crew.assign(job);
  const last = new LastStage(job, workers);
  return { last, engine: engineFor(staged.last, last) };
}

function renderWithCrew(
  song: Song,
  options: RenderOptions,
  frames: number,
  chooseFor: (balancer: Balancer) => Staffing | undefined,
  headStart: number,
): ThreadedSongStream {
  const crew = new Crew();
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      crew.resize(0);
      if (error instanceof NonFiniteError) explain(error, song, options);
      throw error;
    }
  };
  return guarded(() => {
    crew.resize(headStart);
    const compiler = new SongCompiler(song, options);
    const staffing = chooseFor(compiler.balancer(frames));
    crew.resize(staffing?.workers ?? 0);
    if (!staffing) return alone(renderSong(song, { ...options, engine: engineFor(compiler.whole().compiled) }));

    const { last, engine } = startPipeline(song, compiler, staffing, frames, crew);
    const stream = renderSong(song, { ...options, engine });
    return {
      sampleRate: stream.sampleRate,
      channels: stream.channels,
      frames: stream.frames,
      threads: staffing.workers + 1,
      get progress() {
        return stream.progress;
      },
      preroll: () => guarded(() => stream.preroll()),
      read: (block) => guarded(() => stream.read(block)),
      async ready(wanted) {
        while (!crew.failure && !last.prepare(wanted, LOOK_EVERY)) await letSignalsIn();
        if (crew.failure) throw crew.failure;
      },
      close: () => crew.resize(0),
    };
  });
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

  const isForced = threads !== undefined;
  // A worker takes as long to start as a patch to compile, so one that is asked for starts first.
  const headStart = isForced ? 1 : 0;
  return renderWithCrew(
    song,
    options,
    frames,
    (balancer) => chooseStages(balancer, frames, most, !isForced),
    headStart,
  );
}
