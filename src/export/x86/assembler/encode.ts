import type { Memory, Operand, Register, Sum } from "./operands.ts";

/** A field that is filled in once the labels have their addresses. */
export interface Field {
  value: Sum;
  bytes: number;
  /** Counted from the end of the instruction. */
  relative?: boolean;
}

export type Code = (number | Field)[];

// biome-ignore format: a table
const BARE: Record<string, number[]> = {
  ret: [0xc3], pushad: [0x60], popad: [0x61], cdq: [0x99], cwde: [0x98], cdqe: [0x48, 0x98], cmc: [0xf5],
  lodsb: [0xac], lodsw: [0x66, 0xad], lodsd: [0xad], stosd: [0xab], scasd: [0xaf], movsd: [0xa5], syscall: [0x0f, 5],
  "rep stosd": [0xf3, 0xab], fchs: [0xd9, 0xe0], fabs: [0xd9, 0xe1], fld1: [0xd9, 0xe8], fldpi: [0xd9, 0xeb],
  fldz: [0xd9, 0xee], f2xm1: [0xd9, 0xf0], fyl2x: [0xd9, 0xf1], fprem: [0xd9, 0xf8], fsincos: [0xd9, 0xfb],
  frndint: [0xd9, 0xfc], fscale: [0xd9, 0xfd], fsin: [0xd9, 0xfe],
};

/** With a register of the x87: the first byte, and the second for `st0`. */
// biome-ignore format: a table
const ON_STACK: Record<string, [number, number]> = {
  fld: [0xd9, 0xc0], fxch: [0xd9, 0xc8], fstp: [0xdd, 0xd8], fcomi: [0xdb, 0xf0], fcomip: [0xdf, 0xf0],
  fcmovb: [0xda, 0xc0],
};

/** With a 32-bit number in memory: the opcode and its extension. */
// biome-ignore format: a table
const ON_MEMORY: Record<string, [number, number]> = {
  fld: [0xd9, 0], fst: [0xd9, 2], fstp: [0xd9, 3], fild: [0xdb, 0], fist: [0xdb, 2], fistp: [0xdb, 3],
};

// Each name's place in its list is its number in the encoding.
const X87_ARITHMETIC = ["add", "mul", "", "", "sub", "subr", "div", "divr"];
const ARITHMETIC = ["add", "or", "adc", "sbb", "and", "sub", "xor", "cmp"];
const UNARY = ["", "", "not", "neg", "mul", "", "div"];
export const CONDITIONS: readonly string[] = "o no b ae z nz be a s ns p np l ge le g".split(" ");

const fitsByte = ({ constant, labels }: Sum): boolean => labels.length === 0 && constant >= -128 && constant < 128;
const isAccumulator = (operand?: Operand): boolean => operand?.kind === "register" && operand.number === 0;
const isAbsolute = (operand?: Operand): operand is Memory =>
  operand?.kind === "memory" && operand.base === undefined && operand.index === undefined && !operand.mode;

function address(register: number, { base, index, scale, offset, mode }: Memory): Code {
  const field = (register & 7) << 3;
  const scaled = (Math.log2(scale) << 6) | (((index ?? 4) & 7) << 3);
  if (base === undefined) {
    const whole = { value: offset, bytes: 4, relative: mode === "rel" };
    return index === undefined ? [field | 5, whole] : [field | 4, scaled | 5, whole];
  }
  const isZero = fitsByte(offset) && offset.constant === 0 && (base & 7) !== 5;
  const length = isZero ? 0 : mode === "byte" || fitsByte(offset) ? 1 : 2;
  const start = (length << 6) | field;
  const head = index === undefined && base !== 4 ? [start | (base & 7)] : [start | 4, scaled | (base & 7)];
  return isZero ? head : [...head, { value: offset, bytes: length === 1 ? 1 : 4 }];
}

function prefixes(bytes: number, extensions = 0): number[] {
  const rex = (bytes === 8 ? 8 : 0) | extensions;
  return [...(bytes === 2 ? [0x66] : []), ...(rex ? [0x40 | rex] : [])];
}

/** An opcode with a register or an extension, and a register or an address. */
function withOperand(opcode: number[], register: number, target: Operand, bytes = 4): Code {
  const high = (register >> 3) << 2;
  if (target.kind === "memory") {
    return [...prefixes(bytes, high | ((target.base ?? 0) >> 3)), ...opcode, ...address(register, target)];
  }
  const { number } = target as Register;
  return [...prefixes(bytes, high | (number >> 3)), ...opcode, 0xc0 | ((register & 7) << 3) | (number & 7)];
}

function encodeX87(name: string, [first, second]: Operand[]): Code | undefined {
  const [, integer, verb, pops] = /^f(i?)(.*?)(p?)$/.exec(name)!;
  const operation = X87_ARITHMETIC.indexOf(verb!);
  if (first?.kind === "memory") {
    if (first.bytes === 2) return withOperand([0xdf], ON_MEMORY[name]![1], first);
    const [opcode, extension] = ON_MEMORY[name] ?? [integer ? 0xda : 0xd8, operation];
    return extension < 0 ? undefined : withOperand([opcode], extension, first);
  }
  if (first?.kind !== "st") return undefined;
  const other = first.number || (second?.kind === "st" ? second.number : 0);
  const known = ON_STACK[name];
  if (known) return [known[0], known[1] + other];
  if (operation < 0) return undefined;
  if (first.number === 0) return [0xd8, 0xc0 + 8 * operation + other];
  // With the result in another register than st0, the plain and the reversed forms trade numbers.
  return [pops ? 0xde : 0xdc, 0xc0 + 8 * (operation < 4 ? operation : operation ^ 1) + other];
}

function encodeWithImmediate(name: string, target: Register | Memory, value: Sum): Code | undefined {
  const bytes = target.bytes!;
  const wide = Number(bytes > 1);
  const full = { value, bytes: Math.min(bytes, 4) };
  const operation = ARITHMETIC.indexOf(name);
  if (name === "mov" && target.kind === "register") {
    return [...prefixes(bytes, target.number >> 3), 0xb0 + 8 * wide + (target.number & 7), full];
  }
  if (name === "mov") return [...withOperand([0xc6 + wide], 0, target, bytes), full];
  if (name === "shr") return [...withOperand([0xc0 + wide], 5, target, bytes), { value, bytes: 1 }];
  if (name === "test") return isAccumulator(target) ? [0xa8, full] : [...withOperand([0xf6], 0, target), full];
  if (operation < 0) return undefined;
  if (wide && fitsByte(value)) return [...withOperand([0x83], operation, target, bytes), { value, bytes: 1 }];
  if (isAccumulator(target)) return [...prefixes(bytes), 8 * operation + 4 + wide, full];
  return [...withOperand([0x80 + wide], operation, target, bytes), full];
}

function encodePair(name: string, first: Register | Memory, second: Register | Memory): Code | undefined {
  const loads = second.kind === "memory";
  const [register, other] = (loads ? [first, second] : [second, first]) as [Register, Operand];
  const { bytes, number } = register;
  const wide = Number(bytes > 1);
  if (name === "movzx" || name === "movsx") {
    const opcode = (name === "movzx" ? 0xb6 : 0xbe) + second.bytes! - 1;
    return withOperand([0x0f, opcode], (first as Register).number, second, first.bytes);
  }
  if (name === "xchg" && isAccumulator(first) && !loads) return [...prefixes(bytes), 0x90 + number];
  if (name === "lea") return withOperand([0x8d], number, other, bytes);
  if (name === "bt") return withOperand([0x0f, 0xa3], number, other, bytes);
  if (name === "mov" && number === 0 && isAbsolute(other)) {
    return [(loads ? 0xa0 : 0xa2) + wide, { value: other.offset, bytes: 4 }];
  }
  const opcode = name === "mov" ? 0x88 : 8 * ARITHMETIC.indexOf(name);
  return opcode < 0 ? undefined : withOperand([opcode + (loads ? 2 : 0) + wide], number, other, bytes);
}

function encodeSingle(name: string, operand: Operand, isLong: boolean): Code | undefined {
  if (operand.kind === "st") return undefined;
  if (operand.kind === "immediate") {
    const { value } = operand;
    if (name === "push") return fitsByte(value) ? [0x6a, { value, bytes: 1 }] : [0x68, { value, bytes: 4 }];
    if (name === "call") return [0xe8, { value, bytes: 4, relative: true }];
    if (name === "int") return [0xcd, { value, bytes: 1 }];
    return name === "ret" ? [0xc2, { value, bytes: 2 }] : undefined;
  }
  const step = ["inc", "dec"].indexOf(name);
  if (operand.kind === "register") {
    if (name === "push" || name === "pop") return [(name === "push" ? 0x50 : 0x58) + operand.number];
    if (step >= 0 && !isLong && operand.bytes === 4) return [0x40 + 8 * step + operand.number];
  }
  if (step >= 0) return withOperand([operand.bytes === 1 ? 0xfe : 0xff], step, operand, operand.bytes);
  if (name === "call") return withOperand([0xff], 2, operand);
  if (name.startsWith("set")) return withOperand([0x0f, 0x90 + CONDITIONS.indexOf(name.slice(3))], 0, operand);
  return UNARY.includes(name) ? withOperand([0xf7], UNARY.indexOf(name), operand, operand.bytes) : undefined;
}

/** The machine code that NASM gives an instruction. It knows only the forms that the players use, jumps aside. */
export function encode(name: string, operands: Operand[], isLong: boolean): Code | undefined {
  const [first, second, third] = operands as (Exclude<Operand, { kind: "st" }> | undefined)[];
  if (!first) return BARE[name];
  if (name[0] === "f") return encodeX87(name, operands);
  if (!second) return encodeSingle(name, first, isLong);
  if (first.kind === "immediate") return undefined;
  if (name === "imul" && first.kind === "register" && third?.kind === "immediate") {
    const isShort = fitsByte(third.value);
    const factor = { value: third.value, bytes: isShort ? 1 : 4 };
    return [...withOperand([isShort ? 0x6b : 0x69], first.number, second, first.bytes), factor];
  }
  return second.kind === "immediate" ? encodeWithImmediate(name, first, second.value) : encodePair(name, first, second);
}
