import { constant, type Features, type Handler, handler, knob, only, signedKnob } from "./handler.ts";

function send({ addressBytes, addressesFromVoice, word }: Features, pops: boolean): string {
  const port = `dword [${addressesFromVoice ? "rbx" : "rdi"} + rax*4]`;
  return `
    ${{ 1: "lodsb\nmovsx eax, al", 2: "lodsw\ncwde", 4: "lodsd" }[addressBytes]}
    ${only(word === 8, "cdqe")}
    ${signedKnob("amount")}
    ${pops ? "fmulp st1, st0" : "fmul st0, st1"}
    fadd ${port}
    fstp ${port}`;
}

const addTo = (bus: string): string => `fadd dword [su_buses + ${bus}]\nfstp dword [su_buses + ${bus}]`;

const aux2 = (): string => `
  lodsb
  ${knob("gain")}
  fmul st2, st0
  fmulp st1, st0
  ${addTo("rax*4")}
  inc eax
  ${addTo("rax*4")}`;

const OUTAUX2 = `
  .channel:
  xor ecx, ecx
  call rbp ; outgain
  fmul st0, st1
  fadd dword [su_buses + rax*4]
  fstp dword [su_buses + rax*4]
  call rbp ; auxgain
  fmulp st1, st0
  fadd dword [su_buses + rax*4 + 8]
  fstp dword [su_buses + rax*4 + 8]
  xor al, 1
  jnz .channel`;

/** Under a handler's return address lie the buffer, the tick and the row. */
const [TICK, ROW] = [2, 3];

const speed = ({ word }: Features): string => `
  fmul ${constant("speed_octaves")}
  call su_exp2
  fld1
  fsubp st1, st0
  fadd dword [rdi - 4]
  push rax
  fist dword [rsp]
  fisub dword [rsp]
  fstp dword [rdi - 4] ; carry what is less than a tick
  pop rax
  add [rsp + ${TICK * word}], eax`;

const SYNC = `
  cmp [su_frame], al
  jnz .later
  mov eax, [su_synced]
  inc dword [su_synced]
  fst dword [syncBuf + rax*4]
  .later:`;

const row = ({ word }: Features): string => `
  fild dword [rsp + ${TICK * word}]
  push TICKS_PER_ROW
  fidiv dword [rsp]
  pop rax
  fiadd dword [rsp + ${ROW * word}]`;

// biome-ignore format: a row per group
export type Routing =
  | "add" | "addp" | "mul" | "mulp" | "push" | "pop" | "xch" | "add2" | "addp2" | "mul2" | "mulp2" | "push2" | "xch2"
  | "send" | "sendpop" | "aux" | "aux2" | "outaux2" | "speed" | "sync" | "row" | "zero" | "stash" | "fetch" | "voice";

const onPairs = (verb: string): string => `${verb} st0, st2\nfxch st1\n${verb} st0, st3\nfxch st1`;

export const routing = (): Record<Routing, Handler> => ({
  add: handler("a b -> a+b b", [2, 2, 2], "fadd st0, st1"),
  addp: handler("a b -> a+b", [2, 1, 2], "faddp st1, st0"),
  mul: handler("a b -> a*b b", [2, 2, 2], "fmul st0, st1"),
  mulp: handler("a b -> a*b", [2, 1, 2], "fmulp st1, st0"),
  push: handler("a -> a a", [1, 2, 2], "fld st0"),
  pop: handler("a ->", [1, 0, 1], "fstp st0"),
  xch: handler("a b -> b a", [2, 2, 2], "fxch st1"),
  add2: handler("add, on pairs", [4, 4, 4], onPairs("fadd")),
  addp2: handler("addp, on pairs", [4, 2, 4], "faddp st2, st0\nfaddp st2, st0"),
  mul2: handler("mul, on pairs", [4, 4, 4], onPairs("fmul")),
  mulp2: handler("mulp, on pairs", [4, 2, 4], "fmulp st2, st0\nfmulp st2, st0"),
  push2: handler("push, on a pair", [2, 4, 4], "fld st1\nfld st1"),
  xch2: handler("xch, on pairs", [4, 4, 4], "fxch st2\nfxch st1\nfxch st3\nfxch st1"),
  send: handler("address of the port in dwords, amount", [1, 1, 2], (features) => send(features, false)),
  sendpop: handler("address of the port in dwords, amount", [1, 0, 2], (features) => send(features, true)),
  aux: handler("bus, gain", [1, 0, 2], `lodsb\n${knob("gain")}\nfmulp st1, st0\n${addTo("rax*4")}`),
  aux2: handler("first of two buses, gain", [2, 0, 3], aux2()),
  outaux2: handler("outgain, auxgain", [2, 0, 3], OUTAUX2),
  speed: handler("makes the frame worth more ticks, or fewer", [1, 0, 3, 1], speed),
  sync: handler("records the signal in every 256th frame", [1, 1, 1], SYNC),
  row: handler("pushes the fractional row", [0, 1, 1], row),
  zero: handler("for units that read beneath the stack", [0, 1, 1], "fldz"),
  stash: handler("slot: moves a signal to memory", [1, 0, 1], "lodsw\nfstp dword [su_stash + rax*4]"),
  fetch: handler("slot: brings a signal back", [0, 1, 1], "lodsw\nfld dword [su_stash + rax*4]"),
  voice: handler("goes on to the next voice", [0, 0, 0], "add rbx, VOICE_BYTES\nlea rdi, [rbx + 8]"),
});
