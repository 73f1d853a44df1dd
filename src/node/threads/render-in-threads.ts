import type { Stage } from "../../signal/passes/stages.ts";
import { assertPlayable } from "../../song/check.ts";
import { SAMPLE_RATE } from "../../song/parameters.ts";
import type { Song } from "../../song/types.ts";
import { ticksPerRow } from "../../song/wiring.ts";
import { recordCues } from "../../synth/cues.ts";
import { engineFor } from "../../synth/fast/engine-for.ts";
import { SongCompiler } from "../../synth/fast/song-compiler.ts";
import {
  changesSpeed,
  framesOf,
  type RenderOptions,
  renderSong,
  SongSlice,
  type SongStream,
} from "../../synth/render-song.ts";
import { letSignalsIn } from "../interrupt.ts";
import { Crew } from "./crew.ts";
import { allocateLedger } from "./ledger.ts";
import { PipelineReader } from "./pipeline-reader.ts";
import { chooseStaffing, mostThreads } from "./staffing.ts";
import type { PipelineJob } from "./stage-player.ts";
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

/** A stage may run this far ahead, in all rings together, to ride out passages that load one stage most. */
const RING_BYTES = 8 * 2 ** 20;
const LEAST_SLOTS = 4;

/** The milliseconds between looks at the workers. */
const LOOK_EVERY = 20;

const alone = (stream: SongStream): ThreadedSongStream => Object.assign(stream, { threads: 1, close: () => {} });

/** Only the whole patch can tell which instrument is to blame, so it plays the song again up to the fault. */
function throwFault(song: Song, { samples, volumes }: RenderOptions, frame: number): never {
  renderSong(song, { samples, volumes, from: frame / SAMPLE_RATE }).read(new Float32Array(2));
  throw new Error(`a render thread gave NaN or infinity at frame ${frame}; one thread may still work`);
}

function describeJob(compiler: SongCompiler, stages: Stage[], cues: Int32Array, frames: number): PipelineJob {
  const channels = stages.reduce((sum, { outputs }) => sum + outputs.length, 2 + compiler.syncs);
  const slots = Math.max(LEAST_SLOTS, Math.floor(RING_BYTES / (CHANNEL_BYTES * channels)));
  return {
    stages: compiler.staged(stages, (inputs, outputs) => spareBytes(inputs, outputs, slots)),
    ledger: allocateLedger(stages.length + 1, frames, slots),
    cues,
  };
}

function renderWithCrew(
  song: Song,
  options: RenderOptions,
  frames: number,
  threads: number | undefined,
): ThreadedSongStream {
  const crew = new Crew();
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      crew.resize(0);
      throw error;
    }
  };
  return guarded(() => {
    // A worker takes as long to start as a patch to compile, so one that is asked for starts first.
    if (threads !== undefined) crew.resize(1);
    const compiler = new SongCompiler(song, options);
    const cues = recordCues(song, frames);
    const staffing = chooseStaffing(compiler.balancer(cues, frames), frames, threads);
    crew.resize(staffing?.workers ?? 0);
    if (!staffing) return alone(renderSong(song, { ...options, engine: engineFor(compiler.whole().compiled) }));

    const job = describeJob(compiler, staffing.stages, cues, frames);
    crew.assign(job);
    const reader = new PipelineReader(song, job, staffing.workers, (frame) => throwFault(song, options, frame));
    const stream = new SongSlice(reader, options);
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
        while (!crew.failure && !reader.prepare(wanted, LOOK_EVERY)) await letSignalsIn();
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
  const length = song.score.length * song.score.rowsPerPattern * ticksPerRow(song);
  const { from, to } = framesOf(options);
  const frames = Math.min(length, to);
  if (mostThreads(threads) === 1 || frames <= from || changesSpeed(song.patch)) return alone(renderSong(song, options));
  const volumes = options.volumes?.length ?? 0;
  if (volumes > song.patch.length) throw new RangeError(`the patch has no instrument ${song.patch.length}`);
  return renderWithCrew(song, options, frames, threads);
}
