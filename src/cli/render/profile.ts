import { ProfiledProgram } from "../../signal/profile.ts";
import type { Patch, Song } from "../../song/types.ts";
import type { UnitPlace } from "../../song/wiring.ts";
import { engineFor } from "../../synth/fast/engine-for.ts";
import { SongCompiler } from "../../synth/fast/song-compiler.ts";
import { type ForcedLoop, profileSong } from "../../synth/fast/song-profile.ts";
import { type RenderOptions, renderSong, type SongStream } from "../../synth/render-song.ts";

type Row = [label: string, milliseconds: number];

const MOST_UNITS_NAMED = 8;

function table(title: string, rows: readonly Row[], total: number): string {
  const lines = rows.map(([label, time]) => {
    const shown = Math.max(time, 0);
    return `${shown.toFixed(1).padStart(9)} ms ${((100 * shown) / (total || 1)).toFixed(0).padStart(4)}%  ${label}`;
  });
  return [title, ...lines, ""].join("\n");
}

const slowestFirst = (rows: Row[]): Row[] => rows.sort((a, b) => b[1] - a[1]);

function instrumentName(patch: Patch, index: number): string {
  const { name } = patch[index]!;
  return `instrument ${index + 1}${name ? ` (${JSON.stringify(name)})` : ""}`;
}

function describeLoop(patch: Patch, { units, sends }: ForcedLoop): string {
  const home = (units[0] ?? sends[0])?.instrument;
  const typeOf = ({ instrument, unit }: UnitPlace): string => patch[instrument]!.units[unit]!.type;
  const name = (place: UnitPlace): string =>
    `${typeOf(place)} ${place.unit + 1}${place.instrument === home ? "" : ` of instrument ${place.instrument + 1}`}`;
  const more = units.length > MOST_UNITS_NAMED ? [`${units.length - MOST_UNITS_NAMED} more`] : [];
  const members = [...units.slice(0, MOST_UNITS_NAMED).map(name), ...more].join(", ");
  const isDelayAlone = units.length === 1 && typeOf(units[0]!) === "delay";
  const cause =
    sends.length > 0
      ? `fed back by ${sends.map(name).join(" and ")}`
      : isDelayAlone
        ? "its time is under 256 samples, is modulated or follows the note"
        : "fed back through a bus";
  return `${home === undefined ? "buses" : instrumentName(patch, home)}: ${members}: ${cause}`;
}

/** Renders once with a clock on every kernel, and says where the time went. Moments are `performance.now()`. */
export class RenderProfile {
  readonly #started: number;
  readonly #loaded: number;
  #run: { compiler: SongCompiler; program: ProfiledProgram; compiling: number; began: number } | undefined;

  constructor(started: number, loaded: number) {
    this.#started = started;
    this.#loaded = loaded;
  }

  readonly start = (song: Song, options: RenderOptions): SongStream => {
    const before = performance.now();
    const compiler = new SongCompiler(song, options);
    const { compiled, assembly } = compiler.whole();
    const compiling = performance.now() - before;
    const program = new ProfiledProgram(compiled.graph, assembly);
    this.#run = { compiler, program, compiling, began: performance.now() };
    return renderSong(song, { ...options, engine: engineFor(compiled, program) });
  };

  report({ patch }: Song): string {
    const { compiler, program, compiling, began } = this.#run!;
    const rendering = performance.now() - began;
    const { byInstrument, byUnitType, loops } = profileSong(patch, program.taskTimes(), compiler.closers);
    const sound = [...byInstrument.values()].reduce((sum, time) => sum + time, 0);
    const parts: Row[] = [
      ["starting Node and loading Timbrel", this.#started],
      ["reading and checking the song", this.#loaded - this.#started],
      ["compiling the patch", compiling],
      ["computing the sound", sound],
      ["notes, sleep and interleaving", program.bookkeeping],
      ["writing, and this profile's clock", rendering - sound - program.bookkeeping],
    ];
    const shared = "buses and the noise generator";
    const instruments = [...byInstrument].map(
      ([at, time]): Row => [at === undefined ? shared : instrumentName(patch, at), time],
    );
    const types = [...byUnitType].map(([type, time]): Row => [type ?? shared, time]);
    const forced = loops.map((loop): Row => [describeLoop(patch, loop), loop.time]);
    return [
      table(
        "The command",
        parts,
        parts.reduce((sum, [, time]) => sum + time, 0),
      ),
      table("The sound, by instrument", slowestFirst(instruments), sound),
      table("The sound, by type of unit", slowestFirst(types), sound),
      table(
        forced.length > 0 ? "Forced to run sample by sample" : "No send or delay forces work sample by sample.",
        forced,
        sound,
      ),
    ].join("\n");
  }
}
