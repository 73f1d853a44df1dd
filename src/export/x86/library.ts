import { assertValidPatch } from "../../song/check.ts";
import type { Patch } from "../../song/types.ts";
import { ExportError, nameInstrument } from "../back-end.ts";
import type { EncodePatchOptions } from "../machine/library.ts";
import { partsOf } from "../plan/plan.ts";
import { simplifyParts } from "../plan/simplify.ts";
import { countInAllVoices } from "../plan/usage.ts";
import { firstAnswers } from "../search.ts";
import { LINE_BYTES } from "./handlers/delay.ts";
import type { Features } from "./handlers/handler.ts";
import { createHandlers, type Handlers, type Kind } from "./handlers/table.ts";
import type { Interface } from "./headers.ts";
import { assertDelaysFit, assertTotal } from "./limits.ts";
import { bytesOf, lower } from "./lower.ts";
import { type ChainWriter, FLOAT_OUTPUT, runFrame, START_VOICE, voiceConstants } from "./machine.ts";
import { exported, type Platform } from "./platform.ts";
import { Layout } from "./program.ts";
import { bankFor, readWithin } from "./samples.ts";
import { machineMemory, writeSource } from "./source.ts";
import { zerosBeneath } from "./stack.ts";

const VOICES = 255;
const LINES = 511;
const VOICE_DWORDS = 4096;
const STASH_SLOTS = 4096;
/** A patch starts with this, then the counts of its delay lines and sample words, the words, and the program. */
const TAG = 0x01363878;
const TITLE = "Timbrel's synthesizer, with no song.";

/** They belong to a player's rows. */
const LEFT_OUT: string[] = ["sync", "speed", "row"];

const kindsOf = (handlers: Handlers): Kind[] => {
  const kinds = (Object.keys(handlers) as Kind[]).filter((kind) => !LEFT_OUT.includes(kind) && kind !== "oscillator");
  return [...kinds, "oscillator"];
};

const allFeatures = (word: 4 | 8): Features => ({
  some: () => true,
  lacks: () => true,
  zeroThreshold: true,
  addressBytes: 4,
  addressesFromVoice: true,
  isFrugal: false,
  readSample: readWithin("[su_bank_words]", "mov rcx, [su_patch]\nfild word [rcx + rax*2 + 12]"),
  word,
});

const load = (): string => `
  xor eax, eax
  cmp dword [rdi], ${TAG}
  jnz .done
  mov [su_patch], rdi
  mov ecx, [rdi + 8]
  mov [su_bank_words], ecx
  imul ecx, [rdi + 4], ${LINE_BYTES / 4}
  add ecx, ${Object.values(machineMemory(4 * VOICE_DWORDS * (VOICES + 1), 0, STASH_SLOTS)).reduce((a, b) => a + b) / 4}
  mov rdi, su_buses
  rep stosd ; clear everything, up to the last delay line that the patch uses
  inc eax
  .done:`;

const findVoice = `
  cmp edi, ${VOICES}
  jae .done
  imul eax, edi, VOICE_BYTES
  lea rdi, [su_voices + rax]`;

const render = (): string => `
  mov rbp, su_knob
  mov eax, esi
  .frame:
  dec eax
  js .done
  push rax
  push rdi
  mov rsi, [su_patch]
  xor eax, eax
  cmp rsi, 0
  jz .output ; silence until a patch is loaded
  mov eax, [rsi + 8]
  lea rsi, [rsi + rax*2 + 12]
  ${runFrame(true)}
  pop rdi
  ${FLOAT_OUTPUT}
  pop rax
  jmp .frame
  .done:`;

export function writeLibrary(platform: Platform, handlers: Handlers, chain: ChainWriter): string {
  // On the 386, popad would restore the old eax.
  const result = platform.bits === 32 ? "\nmov [rsp + 28], eax" : "";
  const code = [
    "; The header says what each function does.",
    exported(platform, "su_load_patch", 1, load() + result),
    exported(platform, "su_trigger", 2, `${findVoice}\nxchg eax, esi\nmovzx eax, al\n${START_VOICE}\n.done:`),
    exported(platform, "su_release", 1, `${findVoice}\nmov byte [rdi + 4], 0\n.done:`),
    exported(platform, "su_render", 2, render()),
    chain.write(kindsOf(handlers), allFeatures(platform.bits === 32 ? 4 : 8)),
  ];
  return writeSource(platform, {
    title: TITLE,
    constants: voiceConstants(VOICE_DWORDS),
    code: code.join("\n"),
    data: [],
    memory: { su_patch: 8, su_bank_words: 4, ...machineMemory(4 * VOICE_DWORDS * (VOICES + 1), LINES, STASH_SLOTS) },
  });
}

export const libraryInterface = (): Interface => ({
  title: TITLE,
  guard: "SU_LIBRARY",
  macros: [
    ["SU_CHANNEL_COUNT", 2],
    ["SU_SAMPLE_RATE", 44100],
    ["SU_MAX_VOICES", VOICES],
  ],
  declarations: [
    `/* Takes the bytes of encodeX86Patch, which must stay where they are, and silences all voices.
   Returns 1, or 0 with nothing changed if they were made for another library. */
int SU_CALLCONV su_load_patch(const void *patch);`,
    `/* Voices are numbered from 0 through the instruments. Note 81 is 440 Hz. */
void SU_CALLCONV su_trigger(int voice, int note);
void SU_CALLCONV su_release(int voice);`,
    `/* Writes 2 * frames floats, left and right in turn. */
void SU_CALLCONV su_render(float *buffer, int frames);`,
  ],
  functions: { su_load_patch: 1, su_trigger: 2, su_release: 1, su_render: 2 },
});

/**
 * A patch as the bytes that the `386` and `amd64` libraries load.
 * @throws SongError if the patch has errors, and ExportError if it is too large for the libraries.
 */
export function encodeX86Patch(patch: Patch, { bpm = 120, samples }: EncodePatchOptions = {}): Uint8Array<ArrayBuffer> {
  assertValidPatch(patch);
  const parts = simplifyParts(partsOf(patch, bpm));
  for (const part of parts) {
    part.steps = part.steps.filter(({ type }) => type !== "sync");
    for (const step of part.steps) if (step.type === "speed") step.type = "pop";
  }
  assertTotal(parts, (part) => part.voices, VOICES, "voices");
  assertTotal(parts, (part) => countInAllVoices([part], (step) => step.lines.length), LINES, "delay lines");
  assertDelaysFit(parts);
  const [handlers, features, zeros] = [createHandlers(), allFeatures(4), zerosBeneath(parts)];
  const bank = bankFor(parts, samples ?? new Int16Array(0));
  const layout = new Layout(parts, lower(parts, bank.samples, firstAnswers()), handlers, features);
  for (const [part, dwords] of layout.sizes) {
    if (dwords <= VOICE_DWORDS) continue;
    const room = `this target has room for ${VOICE_DWORDS}`;
    throw new ExportError(`${nameInstrument(part)} needs ${dwords} floats of ports and state, but ${room}`);
  }
  const kinds = kindsOf(handlers);
  const program = layout
    .program(VOICE_DWORDS, zeros, false, features)
    .blocks.flatMap(({ instructions }) => instructions)
    .flatMap(({ kind, operands }) => [kinds.indexOf(kind) + 1, ...operands]);
  const words = samples ? Array.from(bank.embedded!) : [];
  const header = [TAG, countInAllVoices(parts, (step) => step.lines.length), words.length];
  return Uint8Array.from([
    ...header.flatMap((n) => bytesOf(n, 4)),
    ...words.flatMap((n) => bytesOf(n, 2)),
    ...program,
    0,
  ]);
}
