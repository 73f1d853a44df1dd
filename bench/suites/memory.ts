import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { createUnit, type Song, writeSong } from "timbrel";
import { loadSong } from "timbrel/node";
import { findSongs, median, profileTimbrel, startTable } from "../support/measure.ts";
import { repeated } from "../support/songs.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "peak memory of `timbrel render` as songs grow, and the cost of a long rest";

const REPEATS = 10;
/** The collector's timing moves a peak by a few megabytes. Keeping the audio would add over 170. */
const FLAT_WITHIN_MB = 15;
/** Timing noise. Subnormal numbers in a tail would cost several times this. */
const REST_ALLOWANCE = 1.1;

/** Ten minutes after one note, through every unit whose state decays. */
function oneNote(notes: number[]): Song {
  const units = [
    createUnit("envelope"),
    createUnit("oscillator"),
    createUnit("mulp"),
    createUnit("filter"),
    createUnit("belleq", { gain: 80 }),
    { ...createUnit("delay", { notetracking: 0 }), varargs: [1117, 1193, 1277, 1361, 1423, 1493, 1559, 1619] },
    createUnit("compressor"),
    createUnit("mulp"),
    createUnit("pan"),
    createUnit("out"),
  ];
  const tracks = [{ numVoices: 1, order: [0], patterns: [notes] }];
  return {
    bpm: 120,
    rowsPerBeat: 4,
    patch: [{ numVoices: 1, units }],
    score: { rowsPerPattern: 16, length: 300, tracks },
  };
}

export async function run({ scratch, wants, goal }: BenchContext): Promise<void> {
  const render = (song: Song, flags = ["--threads", "1"]) => {
    writeFileSync(join(scratch, "song.yml"), writeSong(song));
    return profileTimbrel(["render", join(scratch, "song.yml"), "-o", join(scratch, "song.wav"), ...flags]);
  };
  const printRow = startTable("song", "peak, MB", `${REPEATS} times as long, MB`, "and on all cores, MB");
  const peaks: number[][] = [];
  for (const path of findSongs().filter((path) => wants(basename(path)))) {
    const song = await loadSong(path);
    // By default a longer song may get more threads, so growth is measured on one.
    const long = repeated(song, REPEATS);
    peaks.push([render(song), render(long), render(long, [])].map((usage) => usage.peakMegabytes));
    printRow(basename(path, ".yml"), ...peaks.at(-1)!.map((peak) => peak.toFixed(0)));
  }
  if (peaks.length > 0) {
    const highest = Math.max(...peaks.flat());
    const growth = Math.max(...peaks.map(([once, long]) => long! - once!));
    goal("peak under 200 MB", `${highest.toFixed(0)} MB`, highest < 200);
    goal(`flat at ${REPEATS} repeats`, `${growth.toFixed(0)} MB more at most`, growth < FLAT_WITHIN_MB);
  }
  if (wants("rest")) {
    const ratio = median([1, 2, 3].map(() => render(oneNote([69, 0])).cpuSeconds / render(oneNote([69])).cpuSeconds));
    goal("a long rest no slower than the note", `${ratio.toFixed(2)} of its CPU time`, ratio <= REST_ALLOWANCE);
  }
}
