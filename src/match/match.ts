import { checkRange, checkWhole } from "../audio/quantities.ts";
import type { Recording } from "../audio/reading.ts";
import type { AudioSource } from "../audio/stream.ts";
import { assertValidPatch } from "../song/check.ts";
import { SAMPLE_RATE } from "../song/parameters.ts";
import { findPreset, listPresets } from "../song/presets/presets.ts";
import type { Instrument, Song, Unit } from "../song/types.ts";
import { parameterOf, WAVES } from "../song/units.ts";
import { isActive } from "../song/wiring.ts";
import { withGain, withoutSpareIds, withReleases } from "./finish.ts";
import { NotePlayer, noteSong, ROW_FRAMES } from "./note.ts";
import { Crew, type MatchPort } from "./search/crew.ts";
import { Judge, type Scored } from "./search/judge.ts";
import { Search } from "./search/search.ts";
import { givenSeeds, ownSeeds } from "./search/seeds.ts";
import { type Heard, listenTo } from "./target/listen.ts";
import { STRUCK_SECONDS } from "./target/target.ts";
import { withoutLooseEnds } from "./variation/removals.ts";
import { copyUnits, gapsOf, isOutput } from "./variation/stack.ts";
import { MOST_UNITS } from "./variation/vary.ts";

export interface MatchOptions {
  /** How long to search: 30 by default, unless `evaluations` is given. */
  seconds?: number | undefined;
  /** About how many notes to render. With one seed and no `seconds`, that gives one result on any number of workers. */
  evaluations?: number | undefined;
  seed?: number | undefined;
  /** The instrument to search from, in place of the recording's analysis and the presets. */
  start?: Instrument | undefined;
  /** From 6 to 63. By default 40, or what `start` needs. */
  maxUnits?: number | undefined;
  /** The presets to start from, by name. By default all. */
  presets?: readonly string[] | undefined;
  /** How much of the sound to match, in seconds: 2 by default. Each evaluation costs in proportion. */
  length?: number | undefined;
  /** Tunes the match to the nearest key at A = 440 Hz, where it would otherwise keep the recording's tuning. */
  concertPitch?: boolean | undefined;
  /** Of the instrument. */
  name?: string | undefined;
  /** Each leads to a thread that has called `serveMatching`. Without any, this thread searches. */
  workers?: readonly MatchPort[] | undefined;
  /** Ends the search, which then gives the best so far. Only before there is any does it throw. */
  signal?: AbortSignal | undefined;
  /** Hears, before the search starts, what of the recording is left out. */
  onMessage?: ((text: string) => void) | undefined;
  onProgress?: ((progress: MatchProgress) => void) | undefined;
}

export interface MatchProgress {
  /** From 0 to 1. */
  done: number;
  evaluations: number;
  /** Of the best so far. */
  distance: number;
  /** The best so far. It takes a few milliseconds to make. */
  current(): Match;
}

export interface Match {
  /** One note of the instrument. Its render is the match. */
  song: Song;
  instrument: Instrument;
  /** The key that sounds like the recording: 72 is middle C. */
  note: number;
  /** In hertz, if the recording has one. */
  pitch: number | undefined;
  /** In decibels, as `soundDistance` measures it. */
  distance: number;
  evaluations: number;
  /** The part of the recording that was matched, and as much of the match: mono, at 44.1 kHz. */
  recording: Float32Array;
  sound: Float32Array;
}

/** An envelope, a source, their product, a pan, a gain and an output. */
const LEAST_UNITS = 6;
const DEFAULT_UNITS = 40;
const TAIL_FRAMES = SAMPLE_RATE / 4;

function startingUnits(start: Instrument): Unit[] {
  assertValidPatch([{ ...start, numVoices: 1 }]);
  const units = withoutLooseEnds(copyUnits(start.units.filter(isActive)));
  const refuse = (cause: string): never => {
    throw new RangeError(`the instrument to start from ${cause}`);
  };
  if (!gapsOf(units) || !units.some(isOutput))
    refuse("does not play by itself: it must end in an output, and leave the stack empty");
  if (units.some((unit) => unit.type === "oscillator" && parameterOf(unit, "type") === WAVES.sample))
    refuse("plays samples, which a match cannot");
  if (units.some(({ type }) => type === "speed")) refuse("changes the tempo, which a match cannot");
  for (const { type, parameters } of units) {
    for (const [name, value] of Object.entries(parameters)) parameters[name] = Math.round(value);
    // The match has one voice, and may be given more.
    if (type === "send") parameters.voice = 0;
  }
  return units;
}

function checkOptions(options: MatchOptions) {
  const { evaluations = Infinity, seed = 1, length = 2, presets = listPresets().map(({ name }) => name) } = options;
  const seconds = options.seconds ?? (options.evaluations === undefined ? 30 : Infinity);
  if (options.seconds !== undefined) checkRange("seconds", seconds, 0.01, 86_400);
  if (options.evaluations !== undefined) checkWhole("evaluations", evaluations, 1, 1e9);
  const start = options.start && startingUnits(options.start);
  // Each output may need a unit to set its level.
  const reserve = start?.filter(isOutput).length ?? 1;
  const needed = (start?.length ?? 0) + reserve;
  const limit = checkWhole(
    "the most units",
    options.maxUnits ?? Math.min(Math.max(DEFAULT_UNITS, needed), MOST_UNITS),
    LEAST_UNITS,
    MOST_UNITS,
  );
  if (needed > limit)
    throw new RangeError(`the instrument to start from needs room for ${needed} units, but the most is ${limit}`);
  return {
    ...{ seconds, evaluations, start, maxUnits: limit - reserve },
    seed: checkWhole("seed", seed, 0, 2 ** 32 - 1),
    length: checkRange("length", length, 0.05, 10),
    presets: presets.map((name) => findPreset(name).name),
  };
}

function present(
  best: Scored,
  { target, frames }: Heard,
  judge: Judge,
  options: MatchOptions,
): Omit<Match, "evaluations"> {
  const { samples: recording, pitch, fallSeconds } = target;
  const { note } = best;
  const isStruck = (pitch === undefined && fallSeconds < 8 * STRUCK_SECONDS) || fallSeconds < STRUCK_SECONDS;
  const released = best.heldRows !== undefined || options.start ? best.units : withReleases(best.units, isStruck);
  const units = withoutSpareIds(withGain(copyUnits(released), best.gain));
  const instrument = { name: options.name ?? options.start?.name ?? "Match", numVoices: 1, units };
  const heldRows = best.heldRows ?? Math.ceil(Math.max(frames, recording.length) / ROW_FRAMES);
  const sound = new Float32Array(recording.length);
  const energy = new NotePlayer(units).play(sound, note, heldRows * ROW_FRAMES);
  const distance = judge.whole.compare(sound, energy, new Float32Array(judge.whole.levels.length));
  return {
    song: noteSong(instrument, note, heldRows, frames + TAIL_FRAMES),
    instrument,
    note,
    pitch,
    distance,
    recording,
    sound,
  };
}

/**
 * Searches for an instrument that sounds like the first sound of a recording, of any rate and number of channels.
 * @throws RecordingError if there is no sound in it.
 */
export async function matchRecording(source: AudioSource | Recording, options: MatchOptions = {}): Promise<Match> {
  const { start, length, presets, ...limits } = checkOptions(options);
  const { signal, workers = [], concertPitch = false } = options;
  const heard = await listenTo(source, length, concertPitch);
  for (const message of heard.messages) options.onMessage?.(message);
  const { target } = heard;
  const seeds = start
    ? givenSeeds(target, start)
    : ownSeeds(target, presets).filter(({ units }) => units.length <= limits.maxUnits);
  const judge = new Judge(target);
  const crew = new Crew(judge, workers);
  const current = (): Match => ({ ...present(search.best!, heard, judge, options), evaluations: search.evaluations });
  const onResult = (): void => {
    const { best, done, evaluations } = search;
    if (best) options.onProgress?.({ done, evaluations, distance: best.distance, current });
  };
  const search: Search = new Search(crew, { ...limits, signal, onResult });
  await search.run(seeds).finally(() => crew.dismiss());
  if (search.best) return current();
  signal?.throwIfAborted();
  throw new RangeError("the instrument to start from is silent, or gives NaN or infinity");
}
