import { nameInstrument } from "../back-end.ts";
import type { Assembler } from "./assembler/assembler.ts";
import { type Features, only } from "./handlers/handler.ts";
import type { Handlers, Kind } from "./handlers/table.ts";
import { type Platform, translate } from "./platform.ts";
import type { Block, Instruction } from "./program.ts";
import { quote } from "./text.ts";

export const REGISTERS_COMMENT = `
  ; The synthesizer is a stack machine on the x87. Its program lists every operation of every voice: an opcode, then
  ; its operands. Most operations are mono, so a stereo unit is two of them. While a handler runs:
  ;   rsi  its operands           rdi  its ports, a float for each knob, with its state below them
  ;   rbx  the voice: the note, then 1 while it is held, then the state and ports of its operations
  ;   ecx  0 at first, and at the end the number of its knobs, which are then skipped and their ports cleared
  ;   eax  0 at first             rdx  the last delay line used             rbp  su_knob`;

/** Runs the program at `rsi` once. It leaves `eax` and `ecx` at 0. */
export const runFrame = (hasDelays: boolean): string => `
  mov rbx, su_voices
  lea rdi, [rbx + 8]
  ${only(hasDelays, "mov rdx, su_lines")}
  xor ecx, ecx
  .operation:
  xor eax, eax
  add rsi, rcx
  rep stosd
  lodsb
  xchg eax, ecx
  jrcxz .output
  call su_handlers
  jmp .operation
  .output:`;

/** Starts the note in `eax` on the voice at `rdi`. */
export const START_VOICE = `
  stosd
  mov al, 1
  stosd
  xor eax, eax
  mov ecx, UNIT_DWORDS
  rep stosd`;

export const FLOAT_OUTPUT = `
  mov rsi, su_buses
  movsd
  movsd
  mov [rsi - 4], eax
  mov [rsi - 8], eax`;

export const voiceConstants = (dwords: number): string[] => [
  `VOICE_BYTES equ ${4 * dwords}`,
  `UNIT_DWORDS equ ${dwords - 3}`,
];

/** How far a `loop` can jump, less a margin for constants that the handler is measured without. */
const LOOP_REACH = 124;

/** Writes the handlers as a chain: each counts the opcode down and, unless that was its turn, jumps to the next. */
export class ChainWriter {
  readonly #platform: Platform;
  readonly #assembler: Assembler;
  readonly #handlers: Handlers;
  readonly #sizes = new Map<string, number>();

  constructor(platform: Platform, assembler: Assembler, handlers: Handlers) {
    this.#platform = platform;
    this.#assembler = assembler;
    this.#handlers = handlers;
  }

  write(kinds: Kind[], features: Features): string {
    const links = kinds.map((kind, index) => {
      const body = this.#bodyOf(kind, features);
      const next = kinds[index + 1] && `su_op_${kinds[index + 1]}`;
      const link = next && this.#sizeOf(body) <= LOOP_REACH ? `loop ${next}` : `dec ecx\n${only(next, `jnz ${next}`)}`;
      return `; ${index + 1}, ${kind}: ${this.#handlers[kind].about}\nsu_op_${kind}:\n${link}\n${body}`;
    });
    return ["; Each handler counts ecx down, and passes it on unless it reaches 0.", "su_handlers:", ...links].join(
      "\n",
    );
  }

  #bodyOf(kind: Kind, features: Features): string {
    const { state, code } = this.#handlers[kind];
    const dwords = state(features);
    const skipState = dwords > 3 ? `add rdi, ${4 * dwords}` : "scasd\n".repeat(dwords);
    return `${skipState.replace(/\n|$/, dwords ? " ; step over the state\n" : "")}${code(features)}\nret`;
  }

  #sizeOf(body: string): number {
    const size = this.#sizes.get(body) ?? this.#assembler.assemble(translate(this.#platform, body)).length;
    this.#sizes.set(body, size);
    return size;
  }
}

function listInstruction({ kind, operands, step }: Instruction, kinds: Kind[]): string {
  const bytes = `    db ${[kinds.indexOf(kind) + 1, ...operands].join(", ")}`;
  const unit = step && `: unit ${step.index + 1}${step.comment ? ` ${quote(step.comment)}` : ""}`;
  return `${bytes.padEnd(48)} ; ${kind}${unit ?? ""}`;
}

/** The program as data, with the voices that are alike written once. */
export function listProgram(blocks: Block[], kinds: Kind[]): string {
  const texts = blocks.map(({ instructions }) => instructions.map((each) => listInstruction(each, kinds)).join("\n"));
  const lines = ["su_program:"];
  for (let first = 0, end = 1; first < blocks.length; first = end++) {
    const { part } = blocks[first]!;
    while (part && blocks[end]!.part === part && texts[end] === texts[first]) end++;
    if (part) {
      const name = part.name ? ` ${quote(part.name)}` : "";
      lines.push(`; ${nameInstrument({ ...part, name: "" })}${name}${part.comment ? `: ${quote(part.comment)}` : ""}`);
    }
    if (texts[first]) lines.push(end - first > 1 ? `%rep ${end - first}\n${texts[first]}\n%endrep` : texts[first]!);
  }
  return [...lines, "    db 0"].join("\n");
}
