/** WebAssembly bytes, nested as they were put together. Operands come first, so an expression is a value. */
export type Code = number | Uint8Array | readonly Code[];

/** Reused, since fresh memory is what a compiler that runs once pays most for. */
let scratch: Uint8Array<ArrayBuffer> | undefined;

/** Returns where the code ends. What does not fit is counted but not written. */
function write(code: readonly Code[], bytes: Uint8Array, start: number): number {
  let at = start;
  for (let index = 0; index < code.length; index++) {
    const part = code[index]!;
    if (typeof part === "number") bytes[at++] = part;
    else if (part instanceof Uint8Array) {
      if (at + part.length <= bytes.length) bytes.set(part, at);
      at += part.length;
    } else at = write(part, bytes, at);
  }
  return at;
}

/** Code in one piece, which is cheap to use again. */
export function toBytes(...code: Code[]): Uint8Array<ArrayBuffer> {
  scratch ??= new Uint8Array(0x10000);
  const length = write(code, scratch, 0);
  if (length <= scratch.length) return scratch.slice(0, length);
  const bytes = new Uint8Array(length);
  write(code, bytes, 0);
  return bytes;
}

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40 ? value & 0x7f : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export const int = (value: number): Code => [0x41, signed(value | 0)];
export const float = (value: number): Code => [0x43, new Uint8Array(Float32Array.of(value).buffer)];
export const double = (value: number): Code => [0x44, new Uint8Array(Float64Array.of(value).buffer)];

/** Half of all code reads a local. Making each read once spares the garbage collector. */
const reads: Code[] = [];

export function get(local: number): Code {
  reads[local] ??= [0x20, unsigned(local)];
  return reads[local];
}

export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const call = (callee: number, ...operands: Code[]): Code => [operands, 0x10, unsigned(callee)];

export const add = (a: Code, b: Code): Code => [a, b, 0x6a];
export const subtract = (a: Code, b: Code): Code => [a, b, 0x6b];
export const multiply = (a: Code, b: Code): Code => [a, b, 0x6c];
export const and = (a: Code, b: Code): Code => [a, b, 0x71];
export const or = (a: Code, b: Code): Code => [a, b, 0x72];
export const xor = (a: Code, b: Code): Code => [a, b, 0x73];
export const shiftLeft = (a: Code, bits: number): Code => [a, int(bits), 0x74];
export const shiftRight = (a: Code, bits: number): Code => [a, int(bits), 0x76];
export const not = (a: Code): Code => [a, 0x45];
export const equal = (a: Code, b: Code): Code => [a, b, 0x46];
export const below = (a: Code, b: Code): Code => [a, b, 0x49];
export const choose = (condition: Code, yes: Code, no: Code): Code => [yes, no, condition, 0x1b];
export const advance = (local: number, step: number): Code => set(local, add(get(local), int(step)));

export const load = (address: Code, offset = 0): Code => [address, 0x28, 2, unsigned(offset)];
export const store = (address: Code, offset: number, value: Code): Code => [address, value, 0x36, 2, unsigned(offset)];
export const loadAt = (address: number): Code => load(int(0), address);
export const storeAt = (address: number, value: Code): Code => store(int(0), address, value);
export const copyMemory = (to: Code, from: Code, bytes: Code): Code => [to, from, bytes, 0xfc, 10, 0, 0];
export const clearMemory = (to: Code, bytes: Code): Code => [to, int(0), bytes, 0xfc, 11, 0];

export const when = (condition: Code, then: Code, otherwise?: Code): Code => [
  [condition, 0x04, 0x40, then],
  otherwise === undefined ? [] : [0x05, otherwise],
  0x0b,
];
export const doWhile = (body: Code, condition: Code): Code => [0x03, 0x40, body, condition, 0x0d, 0, 0x0b];
export const whileDo = (condition: Code, body: Code): Code => when(condition, doWhile(body, condition));
export const returning = (value: Code): Code => [value, 0x0f];

/** Runs `body` while `local`, which grows by `step` each time, is below `end`. */
export const stepUntil = (local: number, end: Code, step: number, body: Code): Code =>
  whileDo(below(get(local), end), [body, advance(local, step)]);
