import { constant, type Features, flushDenormal, type Handler, handler, knob, only } from "./handler.ts";

export const DELAY = { tracksNote: 1, movedTime: 2 } as const;

/** The clock, the damping filter, the DC blocker and a ring of 65536 floats. */
export const LINE_BYTES: number = 4 * 65536 + 12;

/** Whether delays have a fifth operand, which says if they follow the note and whose port is the delay time. */
export const delaysHaveFlag = (features: Features): boolean =>
  features.some("delay", DELAY.movedTime) ||
  (features.some("delay", DELAY.tracksNote) && features.lacks("delay", DELAY.tracksNote));

const varies = (features: Features): boolean => features.some("delay", DELAY.tracksNote | DELAY.movedTime);

function subtractLength(features: Features): string {
  if (!varies(features)) return "sub cx, [rsi + rax*2]";
  const modulate = `fld dword [rdi + 16]\nfmul ${constant("full_scale")}\nfaddp st1, st0`;
  const track = `fild dword [rbx]\nfdiv ${constant("twelve")}\ncall su_exp2\nfdivp st1, st0`;
  const trackSome = `cmp byte [rsi + 4], 0\njz .fixed\n${track}\n.fixed:`;
  return `
    push rax
    movzx eax, word [rsi + rax*2]
    push rax
    fild dword [rsp]
    ${only(features.some("delay", DELAY.movedTime), modulate)}
    ${only(features.some("delay", DELAY.tracksNote), features.lacks("delay", DELAY.tracksNote) ? trackSome : track)}
    fadd ${constant("lowest_step")} ; so that halves round up
    fistp dword [rsp]
    pop rax
    sub cx, ax
    pop rax`;
}

const code = (features: Features): string => `
  lodsb
  lea rsi, [rsi + rax*2]
  neg rax ; counts up through the lengths, which now lie behind rsi
  ${knob("pregain")}
  fmul st0
  fmul st0, st1
  fxch st1
  ${knob("dry")}
  fmulp st1, st0 ; the output, over what goes into the lines
  .line:
  add rdx, ${LINE_BYTES}
  inc word [rdx]
  mov ecx, [rdx]
  push rcx
  ${subtractLength(features)}
  fld dword [rdx + rcx*4 + 12]
  fadd st1, st0
  push 2
  pop rcx
  fld dword [rdx + 4]
  fsub st0, st1
  ${knob("damp")}
  fmulp st1, st0
  faddp st1, st0
  ${flushDenormal()}
  fst dword [rdx + 4]
  ${knob("feedback")}
  fmulp st1, st0
  fadd st0, st2
  pop rcx
  fstp dword [rdx + rcx*4 + 12]
  inc rax
  jnz .line
  fstp st1
  fsub dword [rdx + 8] ; take out the DC
  fld st0
  fmul ${constant("pole")}
  fadd dword [rdx + 8]
  ${flushDenormal()}
  fstp dword [rdx + 8]
  push ${delaysHaveFlag(features) ? 5 : 4}
  pop rcx`;

export const delay = (): Handler =>
  handler(
    "number of lines, a word for each one's length, pregain, dry, damp, feedback",
    [1, 1, (features) => (features.some("delay", DELAY.tracksNote) ? 6 : 5)],
    code,
  );
