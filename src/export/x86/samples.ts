import { ExportError, nameInstrument } from "../back-end.ts";
import { embedSamples, LEAD_IN, runsSamplesBackwards } from "../machine/samples.ts";
import type { Part, Step } from "../plan/plan.ts";
import { isSampler, type Sample, sampleTable } from "../plan/tables.ts";
import { exported, type Platform, symbol } from "./platform.ts";

/** The size of Windows' `gm.dls`. */
export const GM_DLS_BYTES = 3_440_660;
const LARGEST_BANK_WORDS = 2 ** 26;

export interface Bank {
  samples: Map<Step, Sample>;
  /** Present when the words are embedded. Otherwise `su_load_gmdls` reads them. */
  embedded: Int16Array | undefined;
  words: number;
  /** Whether an oscillator can be driven to before its sample's start. */
  isUnbounded: boolean;
}

function assertInReach(parts: Part[]): void {
  for (const part of parts) {
    const start = part.steps.filter(isSampler).reduce((most, step) => Math.max(most, step.switches.samplestart!), 0);
    if (start < LARGEST_BANK_WORDS) continue;
    const limit = `an x86 player loads at most ${LARGEST_BANK_WORDS} words`;
    throw new ExportError(`${nameInstrument(part)} plays a sample at word ${start}, but ${limit}`);
  }
}

export function bankFor(parts: Part[], source: Int16Array | undefined): Bank {
  const isUnbounded = runsSamplesBackwards(parts);
  if (!source) {
    assertInReach(parts);
    const { samples, indexes } = sampleTable(parts);
    const ends = samples.map(({ start, loopStart, loopLength }) => start + loopStart + loopLength);
    const byStep = new Map([...indexes].map(([step, index]) => [step, samples[index]!]));
    return { samples: byStep, embedded: undefined, words: Math.max(GM_DLS_BYTES / 2, ...ends), isUnbounded };
  }
  const { samples, indexes, entries, leadIn } = embedSamples(parts, source, isUnbounded ? LEAD_IN : 0);
  const embedded = Int16Array.from({ length: entries.length / 2 }, (_, word) => {
    return entries[2 * word]! + 256 * (entries[2 * word + 1]! - 128);
  });
  const withoutLeadIn = (sample: Sample): Sample => ({
    ...sample,
    start: sample.start + leadIn,
    loopStart: sample.loopStart - leadIn,
  });
  const byStep = new Map([...indexes].map(([step, index]) => [step, withoutLeadIn(samples[index]!)]));
  return { samples: byStep, embedded, words: embedded.length, isUnbounded };
}

/** Pushes what `read` does, or 0 where `eax` is not below `words`. */
export const readWithin = (words: string, read: string): string => `
  fldz
  cmp eax, ${words}
  jae .outside
  fstp st0
  ${read}
  .outside:`;

export function readSample({ words, isUnbounded }: Bank): string {
  const read = "fild word [su_bank + rax*2]";
  return isUnbounded ? readWithin(String(words), read) : read;
}

/** `OpenFile` looks in the system's folder, and fills in a record that the bank then overwrites. */
function loadOnWindows(platform: Platform): string {
  const [open, read] = [symbol(platform, "OpenFile", 3), symbol(platform, "ReadFile", 5)];
  const calls =
    platform.bits === 32
      ? `push 0\npush su_bank\npush su_bank_path\ncall ${open}
         push 0\npush su_bytes_read\npush ${GM_DLS_BYTES}\npush su_bank\npush eax\ncall ${read}`
      : `push 0\npush 0\npush 0\npush 0\npush 0 ; the last argument, and room for four
         mov rcx, su_bank_path\nmov rdx, su_bank\nxor r8d, r8d\ncall ${open}
         mov ecx, eax\nmov rdx, su_bank\nmov r8d, ${GM_DLS_BYTES}\nlea r9, [rel su_bytes_read]
         mov qword [rsp + 32], 0\ncall ${read}\nadd rsp, 40`;
  return `extern ${open}\nextern ${read}\n${calls}`;
}

/** System calls: open, then read. */
function loadElsewhere({ bits, os }: Platform): string {
  if (bits === 64) {
    const [open, read] = os === "linux" ? [2, 0] : [0x2000005, 0x2000003];
    return `mov eax, ${open}\nmov rdi, su_bank_path\nxor esi, esi\nsyscall\n${os === "linux" ? "" : "jb .failed"}
      xchg eax, edi\nmov eax, ${read}\nmov rsi, su_bank\nmov edx, ${GM_DLS_BYTES}\nsyscall\n.failed:`;
  }
  if (os === "linux") {
    return `push 5\npop eax\nmov ebx, su_bank_path\nxor ecx, ecx\nint 128
      xchg eax, ebx\npush 3\npop eax\nmov ecx, su_bank\nmov edx, ${GM_DLS_BYTES}\nint 128`;
  }
  return `push ${GM_DLS_BYTES}\npush 0\npush su_bank_path\npush eax\nmov eax, 5\nint 128\njb .failed
    mov [esp + 4], eax\nmov dword [esp + 8], su_bank\nmov eax, 3\nint 128\n.failed:\nadd esp, 16`;
}

export const bankPath = ({ os }: Platform): string => (os === "windows" ? "drivers/gm.dls" : "gm.dls");

export function writeLoader(platform: Platform, { embedded }: Bank): string {
  const name = symbol(platform, "su_load_gmdls", 0);
  if (embedded) return `; The samples are embedded, so there is nothing to load.\nglobal ${name}\n${name}:\nret`;
  const body = platform.os === "windows" ? loadOnWindows(platform) : loadElsewhere(platform);
  const about = `; Reads ${bankPath(platform)} into the bank, which stays silent if there is no such file.`;
  return `${about}\n${exported(platform, "su_load_gmdls", 0, body)}`;
}
