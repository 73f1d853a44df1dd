import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type ExportOptions, settingsFrom } from "../../../src/export/export-song.ts";
import { planSong } from "../../../src/export/plan/plan.ts";
import { x86 } from "../../../src/export/x86/index.ts";
import type { Song } from "../../../src/song/types.ts";
import { scratchFolder } from "../../support/command.ts";
import { runIn, runPlayer } from "../../support/x86-player.ts";

export const ARCHS = ["386", "amd64"] as const;
export type Arch = (typeof ARCHS)[number];

/** The back end's own result, which has the machine code that it measured. */
export const buildPlayer = async (song: Song, options: ExportOptions) =>
  x86.player(planSong(song), settingsFrom(options));
export const buildLibrary = async (options: ExportOptions) => x86.library(settingsFrom(options));

/** Writes an export as song.asm, song.h and song.inc, and gives a way to run programs beside them. */
export function workspace({ files }, folder = scratchFolder()) {
  for (const { extension, content } of files) writeFileSync(join(folder, `song${extension}`), content);
  return {
    folder,
    write: (name: string, content: string | Uint8Array) => writeFileSync(join(folder, name), content),
    read: (name: string) => readFileSync(join(folder, name)),
    run: (program: string, ...args: string[]) => runIn(folder, program, ...args),
  };
}
export type Workspace = ReturnType<typeof workspace>;

export const elf = (arch: Arch) => (arch === "386" ? "elf32" : "elf64");

/** Links song.asm to a C program, as a position-independent executable on amd64. */
export function linkWithC({ run, write }: Workspace, arch: Arch, program: string, assembler = "nasm") {
  write("main.c", program);
  run(assembler, "-Werror", "-f", elf(arch), "song.asm", "-o", "song.o");
  const flags = arch === "386" ? ["-m32", "-no-pie"] : ["-fPIE", "-pie", "-Wl,-z,text"];
  run("gcc", ...flags, "-Wall", "-Werror", "-Wl,--fatal-warnings", "main.c", "song.o", "-o", "main");
}

/** Writes the samples, the sync values and a guard after each. */
export const RENDER_PROGRAM = `
#include <stdio.h>
#include "song.h"
#ifndef SU_SYNC
#define SU_SYNCBUFFER_LENGTH 0
#endif
SUsample buffer[SU_BUFFER_LENGTH + 64];
float syncBuf[SU_SYNCBUFFER_LENGTH + 64];
int main(void) {
#ifdef SU_LOAD_GMDLS
  su_load_gmdls();
#endif
  su_render_song(buffer);
  for (int i = 0; i < 64; i++) if (buffer[SU_BUFFER_LENGTH + i] || syncBuf[SU_SYNCBUFFER_LENGTH + i]) return 1;
  fwrite(buffer, SU_SAMPLE_SIZE, SU_BUFFER_LENGTH, stdout);
  fwrite(syncBuf, 4, SU_SYNCBUFFER_LENGTH, stdout);
  return 0;
}`;

export function splitOutput({ read }: Workspace, output: Uint8Array) {
  const header = String(read("song.h"));
  const length = 2 * Number(/SU_LENGTH_IN_SAMPLES +(\d+)/.exec(header)![1]);
  const { buffer } = Uint8Array.from(output);
  const samples = new (header.includes("SU_SAMPLE_PCM16") ? Int16Array : Float32Array)(buffer, 0, length);
  return { samples, sync: new Float32Array(buffer, samples.byteLength) };
}

const emulation = (arch: Arch) => ["-m", arch === "386" ? "elf_i386" : "elf_x86_64"];

/** Exports a song, builds the player with NASM and runs it. */
export async function play(song: Song, options: ExportOptions & { arch: Arch }, { isLong = false } = {}) {
  const player = await buildPlayer(song, options);
  const space = workspace(player);
  return { ...splitOutput(space, runPlayer(space.folder, options.arch, { isLong })), player, space };
}

/** The flat binary on which sizes are measured. */
export function flatBinary({ run, read }: Workspace, arch: Arch, assembler = "nasm") {
  run(assembler, "-f", elf(arch), "song.asm", "-o", "flat.o");
  run("ld", ...emulation(arch), "-N", "--oformat", "binary", "--defsym", "syncBuf=0", "flat.o", "-o", "flat");
  return read("flat");
}
