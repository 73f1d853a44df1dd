import type { Plan } from "../plan/plan.ts";
import { HOLD, type Lane, patternLengths, RELEASE, sharePatterns } from "../plan/score.ts";
import { distinct } from "../plan/usage.ts";
import type { Chooser } from "../search.ts";
import { type Dialect, digitsOf, readDigits, toDigits } from "./dialect.ts";

export interface Sequencer {
  /** Starts and releases the voices for the row `$row`. SCORE is the address of `entries`. */
  code: string;
  entries: number[];
  rows: number;
  ticksPerRow: number;
}

/** Code for the voice whose record is at `$voice`. Records start at VOICES and lie BLOCK apart. */
export interface VoiceAccess {
  /** A word in which a lane counts its notes. */
  turn: string;
  /** A statement that starts a note, or releases the voice if the note is 0. */
  play(note: string): string;
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

/** The lanes that play, without the rows between those on which something can happen. */
function thinOut({ lanes, rows, ticksPerRow }: Plan, keepsRows: boolean) {
  const playing = lanes.slice(0, lanes.findLastIndex(({ notes }) => notes.some((note) => note > HOLD)) + 1);
  let step = keepsRows || rows === 0 ? 1 : rows;
  for (const { notes } of playing) {
    for (const [row, note] of notes.entries()) if (note !== HOLD) step = greatestDivisor(step, row);
  }
  const thinned = playing.map((lane) => ({ ...lane, notes: lane.notes.filter((_, row) => row % step === 0) }));
  return { lanes: thinned, rows: rows / step, ticksPerRow: ticksPerRow * step, step };
}

/** While a lane is released, it can as well be released again. */
function fillRests(notes: number[]): number[] {
  let last = RELEASE;
  return notes.map((note) => {
    if (note !== HOLD) last = note;
    return last === RELEASE ? RELEASE : note;
  });
}

interface Layout {
  /** For each lane, a list of the same length. */
  lists: number[][];
  shared: number[];
  /** Reads the note, given code for the address of the lane's list and for that of `shared`. */
  read(list: string, shared: string): string;
}

/** Written out, a score leaves finding its repeats to the compressor, which often does that better than patterns. */
function layOut(
  lanes: Lane[],
  ownLength: number,
  encode: (note: number) => number,
  dialect: Dialect,
  choose: Chooser,
): Layout {
  const rest = choose.pick("rest", [HOLD, RELEASE] as const);
  const rowsPerPattern = choose.pick("pattern length", [0, ...patternLengths(ownLength).slice(0, 5)]);
  if (rowsPerPattern === 0) {
    const lists = lanes.map(({ notes }) => (rest === RELEASE ? fillRests(notes) : notes).map(encode));
    return { lists, shared: [], read: (list) => `bytes[${list} + $row]` };
  }
  const { patterns, orders } = sharePatterns(lanes, { rowsPerPattern, rest });
  const digits = digitsOf(patterns.length - 1, dialect);
  const shift = Math.log2(rowsPerPattern);
  const position = Number.isInteger(shift) ? `($row >> ${shift})` : `($row / ${rowsPerPattern} | 0)`;
  return {
    lists: orders.map((order) => order.flatMap((index) => toDigits(index, digits, dialect))),
    shared: patterns.flat().map(encode),
    read: (list, shared) =>
      `bytes[${shared} + ${readDigits(`${list} + ${position} * ${digits}`, digits, dialect)} * ${rowsPerPattern} + $row % ${rowsPerPattern}]`,
  };
}

/** With `keepsRows`, the rows stay those of the song. */
export function buildSequencer(
  plan: Plan,
  keepsRows: boolean,
  { turn, play }: VoiceAccess,
  dialect: Dialect,
  choose: Chooser,
): Sequencer {
  const { lanes, rows, ticksPerRow, step } = thinOut(plan, keepsRows);
  if (lanes.length === 0) return { code: "", entries: [], rows, ticksPerRow };

  const fits = lanes.every(({ notes }) => notes.every((note) => note + 1 < dialect.radix));
  const isHoldZero = fits && !choose.flag("hold is one");
  const encode = (note: number): number => (!isHoldZero ? note : note === HOLD ? 0 : note + 1);
  const ownLength = Math.max(1, Math.round(plan.song.score.rowsPerPattern / step));
  const { lists, shared, read } = layOut(lanes, ownLength, encode, dialect, choose);

  // A lane's list follows its number of voices, unless all lanes have the same.
  const counts = distinct(lanes.map((lane) => lane.voices));
  const digits = counts.length > 1 ? digitsOf(Math.max(...counts), dialect) : 0;
  const count = digits > 0 ? readDigits("$lane", digits, dialect) : String(counts[0]);
  const records = lanes.flatMap((lane, index) => [...toDigits(lane.voices, digits, dialect), ...lists[index]!]);
  const note = read(`$lane + ${digits}`, `SCORE + ${records.length}`);
  const isEvent = isHoldZero ? "$note + 1" : "$note - 1";
  const single = `if (${isEvent}) ${play("$note")} $voice += BLOCK;`;
  const several = `
    $turn = ${turn} += $note > 1;
    repeat ($each = 0; $each < ${count}; ($each++, $voice += BLOCK))
      if (${isEvent}) ${play(`$turn % ${count} == $each ? $note : 0`)}`;
  const code = `
    $voice = VOICES;
    repeat ($lane = SCORE; $lane < SCORE + ${records.length}; $lane += ${records.length / lanes.length}) {
      $note = ${note} - ${Number(isHoldZero)};
      ${counts.length === 1 && counts[0] === 1 ? single : several}
    }`;
  return { code, entries: [...records, ...shared], rows, ticksPerRow };
}
