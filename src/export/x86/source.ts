import { LINE_BYTES } from "./handlers/delay.ts";
import { routinesFor } from "./handlers/routines.ts";
import { REGISTERS_COMMENT } from "./machine.ts";
import { objectFormat, type Platform, section, symbol, translate } from "./platform.ts";

export interface Sections {
  /** A line of comment, which may hold quoted text. */
  title: string;
  constants: string[];
  code: string;
  data: string[];
  /** Bytes of zeros by label. Those that the code does not name are left out. */
  memory: Record<string, number>;
}

/** The memory of the machine itself. The first line is never used, since a delay steps to its line first. */
export const machineMemory = (voiceBytes: number, lines: number, stashSlots: number): Record<string, number> => ({
  su_buses: 32,
  su_seed: 4,
  su_stash: 4 * stashSlots,
  su_first_turn: 4,
  su_voices: voiceBytes,
  su_lines: LINE_BYTES * (lines + 1),
});

/** A whole file for NASM and Yasm. */
export function writeSource(platform: Platform, { title, constants, code, data, memory }: Sections): string {
  const isUsed = (label: string): boolean => code.includes(label) || label === "su_first_turn";
  return [
    `; ${title}`,
    `; Assemble with nasm -f ${objectFormat(platform)} or yasm -f ${objectFormat(platform)}.`,
    translate(platform, REGISTERS_COMMENT),
    "",
    `bits ${platform.bits}`,
    ...(code.includes("[syncBuf") ? [`extern ${symbol(platform, "syncBuf")}`] : []),
    ...constants,
    "",
    section(platform, "code"),
    translate(platform, `${code}\n${routinesFor(code)}`),
    "",
    section(platform, "data"),
    ...data.map((table) => `\n${table}`),
    "",
    section(platform, "bss"),
    ...Object.entries(memory).flatMap(([label, bytes]) => (isUsed(label) ? [`${label}: resb ${bytes}`] : [])),
    ...(platform.os === "linux" ? ["", "section .note.GNU-stack noalloc noexec nowrite progbits"] : []),
    "",
  ].join("\n");
}
