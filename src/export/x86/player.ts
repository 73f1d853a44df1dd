import type { Settings } from "../back-end.ts";
import type { Plan } from "../plan/plan.ts";
import { countInAllVoices, distinct } from "../plan/usage.ts";
import type { Chooser } from "../search.ts";
import { CLIP } from "./handlers/effects.ts";
import { constant, type Features, only } from "./handlers/handler.ts";
import type { Handlers, Kind } from "./handlers/table.ts";
import { lower, type Operation } from "./lower.ts";
import { type ChainWriter, FLOAT_OUTPUT, listProgram, runFrame, voiceConstants } from "./machine.ts";
import { exported, type Platform } from "./platform.ts";
import { Layout, type Program } from "./program.ts";
import { type Bank, bankPath, readSample, writeLoader } from "./samples.ts";
import { writeSequencer } from "./sequencer.ts";
import { machineMemory, writeSource } from "./source.ts";
import { dataLines, quote } from "./text.ts";

/** What all the variants of a player have in common. */
export interface Job {
  plan: Plan;
  settings: Settings;
  platform: Platform;
  /** The room in the caller's buffer. */
  frames: number;
  bank: Bank;
  zerosBeneath: number;
  handlers: Handlers;
  chain: ChainWriter;
}

const THRESHOLD = 3;

function featuresOf({ plan, bank, platform }: Job, operations: Operation[], choose: Chooser): Features {
  const flagsOf = new Map<Kind, Set<number>>();
  for (const { kind, flags } of operations) flagsOf.set(kind, (flagsOf.get(kind) ?? new Set<number>()).add(flags));
  const compressors = plan.parts.flatMap((part) => part.steps).filter(({ type }) => type === "compressor");
  return {
    some: (kind, mask) => [...(flagsOf.get(kind) ?? [])].some((flags) => flags & mask),
    lacks: (kind, mask) => [...(flagsOf.get(kind) ?? [])].some((flags) => !(flags & mask)),
    zeroThreshold: compressors.some(({ knobs, modulated }) => knobs[THRESHOLD] === 0 || modulated[THRESHOLD]),
    addressBytes: 2,
    addressesFromVoice: choose.flag("addresses count from the voice"),
    isFrugal: choose.flag("detune in memory"),
    readSample: readSample(bank),
    word: platform.bits === 32 ? 4 : 8,
  };
}

/** The most frequent come first, where the chain reaches them soonest, but for the long oscillator: it needs no jump. */
function orderKinds({ blocks }: Program, choose: Chooser, all: Kind[]): Kind[] {
  const used = blocks.flatMap(({ instructions }) => instructions.map(({ kind }) => kind));
  const counts = new Map(all.map((kind) => [kind, 0]));
  for (const kind of used) if (kind !== "oscillator") counts.set(kind, counts.get(kind)! + 1);
  const kinds = distinct(used).sort((a, b) => counts.get(b)! - counts.get(a)!);
  return choose.order("handlers", kinds);
}

const pcm16Output = (): string => `
  mov rsi, su_buses
  mov cl, 2
  .channel:
  fld dword [rsi]
  mov [rsi], eax
  ${CLIP}
  fmul ${constant("full_scale")}
  fistp word [rdi]
  add rsi, 4
  add rdi, 2
  loop .channel`;

function renderSong({ plan, settings, frames }: Job, kinds: Kind[], playRow: string): string {
  const isBounded = kinds.includes("speed");
  const leaveWhenFull = `cmp dword [su_frame], ${frames}\njb .has_room\npop rax\npop rax\njmp .done\n.has_room:`;
  return `
    mov rbp, su_knob
    xor eax, eax
    .row:
    push rax
    ${only(playRow, `push rdi\n${playRow}\npop rdi`)}
    xor eax, eax
    .frame:
    push rax ; the tick
    push rdi
    mov rsi, su_program
    ${runFrame(kinds.includes("delay"))}
    pop rdi
    ${settings.pcm16 ? pcm16Output() : FLOAT_OUTPUT}
    ${only(isBounded || kinds.includes("sync"), "inc dword [su_frame]")}
    ${only(isBounded, leaveWhenFull)}
    pop rax
    inc eax
    cmp eax, TICKS_PER_ROW
    jl .frame
    pop rax
    inc eax
    cmp eax, ${plan.rows}
    jl .row
    ${only(isBounded, ".done:")}`;
}

function bankTables({ bank, platform }: Job): string[] {
  if (bank.samples.size === 0) return [];
  if (bank.embedded) return [`su_bank:\n${dataLines("dw", bank.embedded, 16)}`];
  return [`su_bank_path:\n    db "${bankPath(platform)}"\n    db 0`];
}

/** The source of one variant of the player. */
export function writePlayer(job: Job, choose: Chooser): string {
  const { plan, settings, platform, bank, handlers } = job;
  const sequencer = writeSequencer(plan, platform, choose);
  const lowering = lower(plan.parts, bank.samples, choose);
  const features = featuresOf(job, [...lowering.values()].flat(), choose);
  const layout = new Layout(plan.parts, lowering, handlers, features);
  // With a multiple of 256, or one more, the addresses of one port in several voices differ in a single byte.
  const pages = Math.ceil(Math.max(1, ...layout.sizes.values()) / 256) + choose.pick("spare pages", [0, 1, 2]);
  const voiceDwords = 256 * pages + choose.pick("spare dword", [0, 1]);
  const writeProgram = (): Program => layout.program(voiceDwords, job.zerosBeneath, settings.rowSync, features);
  features.addressBytes = writeProgram().addressBytes;
  const program = writeProgram();
  const kinds = orderKinds(program, choose, Object.keys(handlers) as Kind[]);

  const voices = plan.parts.reduce((sum, part) => sum + part.voices, 0);
  const lines = countInAllVoices(plan.parts, (step) => step.lines.length);
  const code = [
    "; Renders the whole song into the buffer that is its argument. It can be called once.",
    exported(platform, "su_render_song", 1, renderSong(job, kinds, sequencer.code)),
    job.chain.write(kinds, features),
    only(bank.samples.size, writeLoader(platform, bank)),
  ];
  return writeSource(platform, {
    title: `A player for ${quote(settings.name)}, made by Timbrel.`,
    constants: [`TICKS_PER_ROW equ ${plan.ticksPerRow}`, ...voiceConstants(voiceDwords)],
    code: code.join("\n"),
    data: [...choose.order("tables", [listProgram(program.blocks, kinds), ...sequencer.tables]), ...bankTables(job)],
    memory: {
      su_frame: 4,
      su_synced: 4,
      su_bytes_read: 4,
      ...machineMemory(4 * voiceDwords * (voices + 1), lines, program.stashSlots),
      ...(bank.embedded ? {} : { su_bank: 2 * bank.words }),
    },
  });
}
