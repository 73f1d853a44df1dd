import { CONSTANTS, constant, knob } from "./handler.ts";

function float(value: number): string {
  const text = String(Number(value.toPrecision(9)));
  return text.includes(".") ? text : `${text}.0`;
}

const bend = (): string => `
  ; x -> a x / (1 - a + (2 a - 1) |x|), where a is the next knob. Gives 0 where the divisor is 0.
  su_bend:
  fld st0
  fabs
  fsub ${constant("half")}
  ${knob("a")}
  fmul st2, st0
  fsub ${constant("half")}
  fmulp st1, st0
  fadd st0
  fadd ${constant("half")}
  fldz
  fcomip st0, st1
  jz .zero
  fdivr st0, st1
  .zero:
  fstp st1
  ret`;

const rate = (): string => `
  ; Pushes 2^(-24 k), where k is the next knob.
  su_rate:
  ${knob("k")}
  fmul ${constant("rate_octaves")}`;

const EXP2 = `
  ; x -> 2^x
  su_exp2:
  fld1
  fld st1
  fprem
  f2xm1
  faddp st1, st0
  fscale
  fstp st1
  ret`;

const readKnob = (): string => `
  ; Pushes knob ecx, as its byte / 128 plus its port, and moves on to the next.
  su_knob:
  push rax
  movzx eax, byte [rsi + rcx]
  push rax
  fild dword [rsp]
  pop rax
  pop rax
  fmul ${constant("knob_step")}
  fadd dword [rdi + rcx*4]
  inc ecx
  ret`;

/** The subroutines that some code calls, then `su_knob` and the constants, which are found from its address. */
export function routinesFor(code: string): string {
  const calls = (name: string): boolean => code.includes(`call su_${name}`);
  const routines = [
    calls("bend") ? bend() : "",
    calls("rate") ? rate() : "",
    calls("rate") || calls("exp2") ? EXP2 : "",
    readKnob(),
  ].join("\n");
  const constants = Object.entries(CONSTANTS).filter(([name]) => (code + routines).includes(`su_${name} -`));
  return [routines, ...constants.map(([name, value]) => `su_${name}: dd ${float(value)}`)].join("\n");
}
