import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

type Arch = "386" | "amd64";

const WIDE_MACROS = fileURLToPath(new URL("x86-wide.inc", import.meta.url));

/** Calls the player and writes what it made. It needs neither a compiler nor a C library, so it builds in no time. */
const START = `
%include "song.inc"
%ifndef SU_SYNC
%define SU_SYNCBUFFER_LENGTH 0
%endif
BYTES equ SU_BUFFER_LENGTH * SU_SAMPLE_SIZE + 4 * SU_SYNCBUFFER_LENGTH
global _start, syncBuf
_start:
  mov esp, stack_top
%ifdef IS_386
  push buffer
%else
  mov edi, buffer
%endif
  call su_render_song
%if __BITS__ == 32
  mov eax, 4
  mov ebx, 1
  mov ecx, buffer
  mov edx, BYTES
  int 128
  mov eax, 1
  xor ebx, ebx
  int 128
%else
  mov eax, 1
  mov edi, 1
  mov esi, buffer
  mov edx, BYTES
  syscall
  mov eax, 60
  xor edi, edi
  syscall
%endif
section .bss
  resb 65536
stack_top:
buffer: resb SU_BUFFER_LENGTH * SU_SAMPLE_SIZE
syncBuf: resd SU_SYNCBUFFER_LENGTH + 1
`;

export const runIn = (folder: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd: folder, maxBuffer: 2 ** 30, stdio: "pipe" });

let runs32Bit: boolean | undefined;

/** Some kernels are built without support for 32-bit programs. */
function probe32Bit(folder: string) {
  writeFileSync(join(folder, "probe.asm"), "global _start\n_start:\nmov eax, 1\nxor ebx, ebx\nint 128\n");
  runIn(folder, "nasm", "-f", "elf32", "probe.asm");
  runIn(folder, "ld", "-m", "elf_i386", "probe.o", "-o", "probe");
  try {
    runIn(folder, "./probe");
    return true;
  } catch {
    return false;
  }
}

/** Whether programs for this architecture must run under qemu-user, whose x87 is some fifty times slower. */
export function isEmulated(folder: string, arch: Arch) {
  if (arch === "386") runs32Bit ??= probe32Bit(folder);
  return arch === "386" && !runs32Bit;
}

/** Runs the program `main` and gives its output. */
export const runMain = (folder: string, arch: Arch, ...args: string[]) =>
  isEmulated(folder, arch) ? runIn(folder, "qemu-i386", "./main", ...args) : runIn(folder, "./main", ...args);

/**
 * Builds and runs the Linux player in a folder's song.asm and song.inc, and gives its samples and then its sync values.
 * With `isLong`, a 386 player that would be emulated is assembled as 64-bit code instead: see x86-wide.inc.
 */
export function runPlayer(folder: string, arch: Arch, { isLong = false } = {}): Uint8Array {
  const isWidened = isLong && isEmulated(folder, arch);
  const is64Bit = isWidened || arch === "amd64";
  const source = readFileSync(join(folder, "song.asm"), "utf8");
  writeFileSync(join(folder, "player.asm"), isWidened ? source.replace(/^bits 32$/m, "") : source);
  writeFileSync(join(folder, "start.asm"), START);
  const flags = ["-Werror", "-f", is64Bit ? "elf64" : "elf32", `-DIS_${arch}`];
  if (isWidened) flags.push("-P", WIDE_MACROS);
  for (const name of ["player", "start"]) runIn(folder, "nasm", ...flags, `${name}.asm`);
  runIn(folder, "ld", "-m", is64Bit ? "elf_x86_64" : "elf_i386", "start.o", "player.o", "-o", "main");
  return runMain(folder, is64Bit ? "amd64" : "386");
}
