import { constant, type Features, type Handler, handler, ifFlag, knob, only, signedKnob } from "./handler.ts";

/** The first operand. Its top two bits count the extra copies, and with no wave's bit it plays a sample. */
export const OSCILLATOR = {
  sine: 1,
  trisaw: 2,
  pulse: 4,
  gate: 8,
  lfo: 16,
  /** The second channel of a stereo oscillator. */
  mirrored: 32,
  copy: 64,
  /** Not stored: they say which ports a send reaches. */
  movedFrequency: 256,
} as const;

const WAVES = 15;
const COPIES = 192;
/** The flags and six knobs. A sample has three dwords more: where its loop is in the bank, its start and its length. */
const OPERANDS = 7;
const PHASES = 7;

const has = (features: Features, flags: number): boolean => features.some("oscillator", flags);

const ifSet = (features: Features, name: keyof typeof OSCILLATOR, code: string): string =>
  ifFlag(features, "oscillator", [name, OSCILLATOR[name]], code);

/** From `rdi` down: the phases, the gate's smoother and the detune. */
const phasesOf = (features: Features): number => (has(features, COPIES) ? PHASES : 1);
const stateOf = (features: Features): number =>
  phasesOf(features) + (has(features, COPIES) && features.isFrugal ? 2 : Number(has(features, OSCILLATOR.gate)));

const wrap = (): string => `
  fld st0 ; wrap into [0, 1)
  fsub ${constant("half")}
  frndint
  fsubp st1, st0`;

const SINE = `
  fcomi st0, st1
  fdivp st1, st0
  ja .sounding
  fstp st0
  fldz
  .sounding:
  fldpi
  fmulp st1, st0
  fadd st0
  fsin`;

const TRISAW = `
  fcomi st0, st1
  ja .rising
  fld1
  fsub st2, st0
  fsubp st1, st0
  .rising:
  fdivp st1, st0
  fadd st0
  fld1
  fsubp st1, st0`;

const PULSE = `
  fcomip st0, st1
  fstp st0
  fld1
  ja .high
  fchs
  .high:`;

function gate(features: Features): string {
  const smoother = `dword [rdi - ${4 * phasesOf(features) + 4}]`;
  return `
    fmul ${constant("sixteen")}
    push rcx
    fistp dword [rsp]
    pop rcx
    and ecx, 15
    bt [rsi + 4], ecx ; color and shape are the 16 steps
    fld1
    jb .open
    fsub st0
    .open:
    fsub ${smoother}
    fmul ${constant("pole")}
    fadd ${smoother}
    fst ${smoother}
    mov cl, 6
    jmp .gain`;
}

const sample = (features: Features, phase: string, offset: string): string => `
  fst ${phase} ; a sample's phase does not wrap
  ${offset}
  fmul ${constant("words_per_cycle")}
  push rax
  push rdx
  push rax
  fistp dword [rsp]
  pop rax
  sub eax, [rsi + 11] ; counted from the start of the loop
  js .before_loop
  cdq
  div dword [rsi + 15]
  xchg eax, edx
  .before_loop:
  add eax, [rsi + 7]
  ${features.readSample}
  fdiv ${constant("full_scale")}
  pop rdx
  pop rax
  push 5
  pop rcx`;

function pitch(features: Features): string {
  const note = "fiadd dword [rbx] ; the note";
  const lfo = `fadd ${constant("lfo_semitones")}`;
  if (!has(features, OSCILLATOR.lfo)) return note;
  if (!features.lacks("oscillator", OSCILLATOR.lfo)) return lfo;
  return `${note}\n${ifSet(features, "lfo", `fisub dword [rbx]\n${lfo}`)}`;
}

/** From the stepped phase to the wave. */
function wave(features: Features, phase: string): string {
  const offset = `
    ${knob("phase")}
    faddp st1, st0
    ${only(has(features, COPIES), `push rdx\nfild dword [rsp]\npop rdx\nfdiv ${constant("twelve")}\nfaddp st1, st0`)}`;
  const periodic = `
    ${wrap()}
    fst ${phase}
    ${offset}
    ${wrap()}
    ${ifSet(features, "gate", gate(features))}
    ${knob("color")}
    ${ifSet(features, "sine", SINE)}
    ${ifSet(features, "trisaw", TRISAW)}
    ${ifSet(features, "pulse", PULSE)}`;
  if (!features.lacks("oscillator", WAVES)) return periodic;
  if (!has(features, WAVES)) return sample(features, phase, offset);
  return `test al, ${WAVES}\njnz .periodic\n${sample(features, phase, offset)}\njmp .shape\n.periodic:\n${periodic}\n.shape:`;
}

function code(features: Features): string {
  const copies = has(features, COPIES);
  const phase = copies ? `dword [rdi + rdx*4 - ${4 * PHASES}]` : "dword [rdi - 4]";
  const detune = `dword [rdi - ${4 * PHASES + 8}]`;
  const nextCopy = `
    ${features.isFrugal ? `faddp st1, st0\nfld ${detune}` : "faddp st2, st0"}
    fmul ${constant("minus_half")}
    inc edx
    sub al, ${OSCILLATOR.copy}
    jae .copy
    fstp st0
    pop rdx`;
  const skipSample = `test al, ${WAVES}\njnz .done\nmov cl, ${OPERANDS + 12}\n.done:`;
  return `
    mov al, [rsi] ; the flags
    inc ecx
    ${only(copies, "push rdx\ncdq ; the number of the copy\nfldz ; their sum")}
    ${signedKnob("detune")}
    ${ifSet(features, "mirrored", `fchs\n${only(copies, "mov dl, al ; goes on from the other channel's last\nshr dl, 6")}`)}
    ${only(copies, `.copy:\nmov cl, 2\n${features.isFrugal ? `fst ${detune}` : "fld st0"}`)}
    ${knob("transpose")}
    fdiv ${constant("knob_step")}
    faddp st1, st0
    ${pitch(features)}
    fdiv ${constant("twelve")}
    call su_exp2
    fmul ${constant("lowest_step")}
    ${only(has(features, OSCILLATOR.movedFrequency), "fadd dword [rdi] ; the flags' port is the frequency")}
    fadd ${phase}
    ${wave(features, phase)}
    call su_bend ; shape
    ${only(has(features, OSCILLATOR.gate), ".gain:")}
    ${knob("gain")}
    fmulp st1, st0
    ${only(copies, nextCopy)}
    ${only(features.lacks("oscillator", WAVES), skipSample)}`;
}

const registers = (features: Features): number => (has(features, COPIES) ? (features.isFrugal ? 4 : 5) : 3);

export const oscillator = (): Handler =>
  handler(
    "flags (1 sine, 2 trisaw, 4 pulse, 8 gate, 16 LFO, 32 mirrored, 64 per extra copy), detune, transpose, phase, color, shape, gain",
    [0, 1, registers, stateOf],
    code,
  );
