import { constant, type Handler, handler, knob, signedKnob } from "./handler.ts";
import { oscillator } from "./oscillator.ts";

const envelope = (): string => `
  mov cl, 3 ; release
  cmp [rbx + 4], al
  jz .chosen
  mov cl, [rdi - 8] ; attack, or decay once it has peaked
  .chosen:
  call su_rate
  cmp cl, 1
  jnz .falling
  fadd dword [rdi - 4]
  fld1
  fcomi st0, st1
  setbe byte [rdi - 8]
  cmc
  jmp .limit
  .falling:
  fsubr dword [rdi - 4]
  ${knob("sustain")}
  fimul dword [rbx + 4] ; 0 once released
  fcomi st0, st1
  .limit:
  fcmovb st0, st1
  fstp st1
  fst dword [rdi - 4]
  mov cl, 4
  ${knob("gain")}
  fmulp st1, st0`;

const random = (): string => `
  mov eax, [su_seed]
  or al, 1 ; the seed is always odd, and starts at 1
  imul eax, eax, 16007
  mov [su_seed], eax
  fild dword [su_seed]
  fmul ${constant("noise_scale")}`;

export type Source = "oscillator" | "envelope" | "random" | "noise" | "loadval" | "loadnote" | "receive" | "in";

export const sources = (): Record<Source, Handler> => ({
  oscillator: oscillator(),
  envelope: handler("attack, decay, sustain, release, gain", [0, 1, 3, 2], envelope()),
  random: handler("noise with no shape or gain", [0, 1, 1], random()),
  noise: handler("shape, gain", [0, 1, 3], `${random()}\ncall su_bend\n${knob("gain")}\nfmulp st1, st0`),
  loadval: handler("value", [0, 1, 1], signedKnob("value")),
  loadnote: handler(
    "note / 64 - 1",
    [0, 1, 1],
    `fild dword [rbx]\nfmul ${constant("knob_step")}\nfsub ${constant("half")}\nfadd st0`,
  ),
  receive: handler("a byte of 0, for its port", [0, 1, 1], knob("what was sent")),
  in: handler("bus", [0, 1, 1], "lodsb\nfld dword [su_buses + rax*4]\nmov [su_buses + rax*4], ecx"),
});
