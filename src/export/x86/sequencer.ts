import type { Plan } from "../plan/plan.ts";
import { HOLD, type Lane, patternLengths, RELEASE, sharePatterns } from "../plan/score.ts";
import type { Chooser } from "../search.ts";
import { only } from "./handlers/handler.ts";
import { START_VOICE } from "./machine.ts";
import type { Platform } from "./platform.ts";
import { dataLines } from "./text.ts";

/** Code that plays the row in `eax`, and the tables that it reads. */
export interface Sequencer {
  code: string;
  tables: string[];
}

interface Notes {
  /** From the row in `eax` to a position in `ebx`. */
  seek: string;
  /** Puts the note of the track at `rsi` into `eax`. */
  read(offset: string): string;
  /** By track, as bytes. */
  orders: number[][];
  tables: string[];
}

/** A track for each voice, which needs no code to take turns. */
function splitVoices({ voices, notes }: Lane): Lane[] {
  const lanes = Array.from({ length: voices }, () => ({ voices: 1, notes: notes.map(() => HOLD) }));
  let current = 0;
  let isHeld = false;
  for (const [row, note] of notes.entries()) {
    if (note === HOLD) continue;
    if (isHeld) lanes[current]!.notes[row] = RELEASE;
    isHeld = note !== RELEASE;
    if (!isHeld) continue;
    current = (current + 1) % voices;
    lanes[current]!.notes[row] = note;
  }
  return lanes;
}

function inPatterns(lanes: Lane[], rowsPerPattern: number, { bits }: Platform, choose: Chooser): Notes | undefined {
  const rest = choose.pick("what fills a rest", [HOLD, RELEASE] as const);
  const { patterns, orders } = sharePatterns(lanes, { rowsPerPattern, rest });
  if (patterns.length > 256) return undefined;
  return {
    seek: `cdq\npush ${rowsPerPattern}\npop rcx\ndiv ecx\nxchg eax, ebx ; the position, and in edx the row of its pattern`,
    read: (offset) => `
      movzx eax, byte [rsi + rbx${offset}]
      imul eax, eax, ${rowsPerPattern}
      ${only(bits === 64, "add eax, edx")}
      movzx eax, byte [su_patterns + rax${only(bits === 32, " + rdx")}]`,
    orders,
    tables: [`; Notes: 0 releases, 1 holds.\nsu_patterns:\n${dataLines("db", patterns.flat(), rowsPerPattern)}`],
  };
}

/** Every row written out, which leaves finding the repeats to the compressor. */
const writtenOut = (lanes: Lane[]): Notes => ({
  seek: "xchg eax, ebx",
  read: (offset) => `movzx eax, byte [rsi + rbx${offset}]`,
  orders: lanes.map((lane) => lane.notes),
  tables: [],
});

const playSingleVoices = ({ read, orders }: Notes): string => `
  .track:
  ${read("")}
  cmp al, 1
  jz .held
  mov [rdi + 4], ah ; release
  jb .held
  push rdi
  ${START_VOICE}
  pop rdi
  .held:
  add rdi, VOICE_BYTES
  add rsi, ${orders[0]!.length}
  cmp rdi, su_voices + ${orders.length}*VOICE_BYTES
  jb .track`;

const playInTurns = ({ read, orders }: Notes): string => `
  .track:
  ${read(" + 1")}
  cmp al, 1
  jz .held
  imul ecx, [rdi - 4], VOICE_BYTES ; which of the track's voices has the turn
  mov [rdi + rcx + 4], ah ; release
  cmp al, 1
  jb .held
  inc dword [rdi - 4]
  mov cl, [rsi]
  cmp [rdi - 4], cl
  jb .turned
  mov [rdi - 4], ah
  .turned:
  imul ecx, [rdi - 4], VOICE_BYTES
  push rdi
  add rdi, rcx
  ${START_VOICE}
  pop rdi
  .held:
  lodsb
  imul eax, eax, VOICE_BYTES
  add rdi, rax
  add rsi, ${orders[0]!.length}
  cmp byte [rsi], 0
  jnz .track`;

export function writeSequencer({ lanes: all, song }: Plan, platform: Platform, choose: Chooser): Sequencer {
  const played = all.slice(0, all.findLastIndex(({ notes }) => notes.some((note) => note !== HOLD)) + 1);
  if (played.length === 0) return { code: "", tables: [] };
  const takesTurns = played.some(({ voices }) => voices > 1) && !choose.flag("a track for each voice");
  const lanes = takesTurns ? played : played.flatMap(splitVoices);
  const length = choose.pick("rows per pattern", [...patternLengths(song.score.rowsPerPattern), 0]);
  const notes = (length > 0 && inPatterns(lanes, length, platform, choose)) || writtenOut(lanes);
  const tracks = notes.orders.map((order, lane) =>
    dataLines("db", takesTurns ? [lanes[lane]!.voices, ...order] : order),
  );
  const about = `; By track: ${only(takesTurns, "its voices, then ")}its ${notes.tables.length ? "patterns" : "notes"}.`;
  return {
    code: `${notes.seek}\nmov rsi, su_tracks\nmov rdi, su_voices\n${(takesTurns ? playInTurns : playSingleVoices)(notes)}`,
    tables: [...notes.tables, [about, "su_tracks:", ...tracks, ...(takesTurns ? ["    db 0"] : [])].join("\n")],
  };
}
