import { SAMPLE_RATE } from "../../song/parameters.ts";
import { countInAllVoices } from "../plan/usage.ts";
import { type Platform, symbol } from "./platform.ts";
import type { Job } from "./player.ts";
import { quote } from "./text.ts";

export type Macros = [name: string, value?: string | number][];

export interface Interface {
  title: string;
  guard: string;
  macros: Macros;
  /** Lines of C. */
  declarations: string[];
  /** By name, how many arguments each takes. */
  functions: Record<string, number>;
}

const define = (mark: string, macros: Macros): string[] =>
  macros.map(([name, value = ""]) => `${mark}define ${name.padEnd(22)} ${value}`.trimEnd());

const CALLING_CONVENTION = `#if UINTPTR_MAX != 0xffffffff
#define SU_CALLCONV
#elif defined(__GNUC__) || defined(__clang__)
#define SU_CALLCONV __attribute__((stdcall))
#else
#define SU_CALLCONV __stdcall
#endif`;

export function writeHeader({ title, guard, macros, declarations }: Interface): string {
  return [
    `/* ${title} */\n#ifndef ${guard}_H\n#define ${guard}_H`,
    "#include <stdint.h>",
    define("#", macros).join("\n"),
    CALLING_CONVENTION,
    '#ifdef __cplusplus\nextern "C" {\n#endif',
    ...declarations,
    "#ifdef __cplusplus\n}\n#endif",
    "#endif\n",
  ].join("\n\n");
}

/** `MANGLED`, if the including file defines it, asks for the names of 32-bit Windows whatever the platform. */
export function writeInclude({ title, guard, macros, functions }: Interface, platform: Platform): string {
  const declare = (each: Platform): string[] =>
    Object.entries(functions).map(([name, count]) => `extern ${symbol(each, name, count)}`);
  return [
    `; ${title}\n%ifndef ${guard}_INC\n%define ${guard}_INC`,
    define("%", macros).join("\n"),
    ["%ifdef MANGLED", ...declare({ bits: 32, os: "windows" }), "%else", ...declare(platform), "%endif"].join("\n"),
    "%endif\n",
  ].join("\n\n");
}

function syncMacros({ plan, settings }: Job): Macros {
  const count = countInAllVoices(plan.parts, ({ type }) => Number(type === "sync")) + Number(settings.rowSync);
  if (count === 0) return [];
  return [
    ["SU_SYNC"],
    ["SU_NUMSYNCS", count],
    ["SU_SYNCBUFFER_LENGTH", "(((SU_LENGTH_IN_SAMPLES+255)>>8)*SU_NUMSYNCS)"],
  ];
}

/** The names that programs written for Sointu's players use. */
export function playerInterface(job: Job): Interface {
  const { song, rows, ticksPerRow } = job.plan;
  const { pcm16, name } = job.settings;
  const hasSamples = job.bank.samples.size > 0;
  const sync = syncMacros(job);
  const macros: Macros = [
    ["SU_CHANNEL_COUNT", 2],
    ["SU_LENGTH_IN_SAMPLES", job.frames],
    ["SU_BUFFER_LENGTH", "(SU_LENGTH_IN_SAMPLES*SU_CHANNEL_COUNT)"],
    ["SU_SAMPLE_RATE", SAMPLE_RATE],
    ["SU_BPM", song.bpm],
    ["SU_ROWS_PER_BEAT", song.rowsPerBeat],
    ["SU_ROWS_PER_PATTERN", song.score.rowsPerPattern],
    ["SU_LENGTH_IN_PATTERNS", song.score.length],
    ["SU_LENGTH_IN_ROWS", rows],
    ["SU_SAMPLES_PER_ROW", ticksPerRow],
    ["SU_SAMPLE_SIZE", pcm16 ? 2 : 4],
    ["SU_SAMPLE_RANGE", pcm16 ? "32767.0" : "1.0"],
    [pcm16 ? "SU_SAMPLE_PCM16" : "SU_SAMPLE_FLOAT"],
    ...sync,
  ];
  if (hasSamples) macros.push(["SU_LOAD_GMDLS"]);
  const syncNote =
    sync.length > 0 ? "\n   Sync values go to float syncBuf[SU_SYNCBUFFER_LENGTH], which you define." : "";
  return {
    title: `The player of ${quote(name)}, made by Timbrel.`,
    guard: "SU_RENDER",
    macros,
    declarations: [
      `typedef ${pcm16 ? "short" : "float"} SUsample;`,
      `/* Fills SU_BUFFER_LENGTH samples, left and right in turn. Call it once.${syncNote} */
void SU_CALLCONV su_render_song(SUsample *buffer);`,
      ...(hasSamples ? ["/* Call it before su_render_song. */\nvoid SU_CALLCONV su_load_gmdls(void);"] : []),
    ],
    functions: { su_render_song: 1, ...(hasSamples && { su_load_gmdls: 0 }) },
  };
}
