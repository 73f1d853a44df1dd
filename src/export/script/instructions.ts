import { type Code, float, int, unsigned } from "../../signal/wasm/code.ts";

export type ValueType = "i32" | "f32";

/** As in WebAssembly's text format. The operand is a name, a constant, a branch depth or the offset of an address. */
export type Instruction = [mnemonic: string, operand?: number | string];

/** What a module may take from `Math`, and with how many doubles. Engines call these directly, and others through JavaScript. */
export const IMPORTS: Readonly<Record<string, number>> = { exp: 1, sin: 1, pow: 2 };

export const TYPE_CODES: Readonly<Record<ValueType, number>> = { i32: 0x7f, f32: 0x7d };

// biome-ignore format: a table
const OPCODES: Record<string, Code> = {
  loop: [0x03, 0x40], if: 0x04, else: 0x05, end: 0x0b, br: 0x0c, br_if: 0x0d, call: 0x10, select: 0x1b,
  "local.get": 0x20, "local.set": 0x21, "local.tee": 0x22, "global.get": 0x23, "global.set": 0x24,
  "i32.load": 0x28, "f32.load": 0x2a, "i32.load8_u": 0x2d, "i32.load16_u": 0x2f,
  "i32.store": 0x36, "f32.store": 0x38, "i32.store8": 0x3a, "i32.store16": 0x3b,
  "i32.eqz": 0x45, "i32.eq": 0x46, "i32.ne": 0x47, "i32.lt_s": 0x48, "i32.gt_s": 0x4a, "i32.le_s": 0x4c, "i32.ge_s": 0x4e,
  "f32.eq": 0x5b, "f32.ne": 0x5c, "f32.lt": 0x5d, "f32.gt": 0x5e, "f32.le": 0x5f, "f32.ge": 0x60,
  "i32.add": 0x6a, "i32.sub": 0x6b, "i32.mul": 0x6c, "i32.rem_s": 0x6f, "i32.and": 0x71, "i32.or": 0x72, "i32.xor": 0x73,
  "i32.shl": 0x74, "i32.shr_s": 0x75,
  "f32.abs": 0x8b, "f32.neg": 0x8c, "f32.floor": 0x8e, "f32.nearest": 0x90, "f32.add": 0x92, "f32.sub": 0x93,
  "f32.mul": 0x94, "f32.div": 0x95, "f32.min": 0x96, "f32.max": 0x97, "f32.copysign": 0x98, "f32.convert_i32_s": 0xb2,
  "f32.demote_f64": 0xb6, "f64.promote_f32": 0xbb,
  "i32.trunc_sat_f32_s": [0xfc, 0], "memory.copy": [0xfc, 10, 0, 0], "memory.fill": [0xfc, 11, 0],
};

const accessesMemory = (mnemonic: string): boolean => /load|store/.test(mnemonic);

/** `indexOf` gives the number of a local, a global or a function. Addresses claim no alignment: zeros compress best. */
export function encodeInstruction([mnemonic, operand]: Instruction, indexOf: (name: string) => number): Code {
  if (mnemonic === ";;") return [];
  if (mnemonic === "i32.const") return int(operand as number);
  if (mnemonic === "f32.const") return float(operand as number);
  const opcode = OPCODES[mnemonic];
  if (opcode === undefined) throw new RangeError(`there is no instruction ${mnemonic}`);
  if (mnemonic === "if") return [opcode, operand ? TYPE_CODES[operand as ValueType] : 0x40];
  if (operand === undefined) return opcode;
  if (typeof operand === "string") return [opcode, unsigned(indexOf(operand))];
  return accessesMemory(mnemonic) ? [opcode, 0, unsigned(operand)] : [opcode, operand];
}

export const identifier = (name: string): string => `$${name.replace("$", "")}`;

export function printInstruction([mnemonic, operand]: Instruction): string {
  if (operand === undefined) return mnemonic;
  if (mnemonic === "if") return `if (result ${operand})`;
  if (mnemonic === "f32.const") return `f32.const ${String(Math.fround(operand as number)).replace("Infinity", "inf")}`;
  if (accessesMemory(mnemonic)) return `${mnemonic}${operand ? ` offset=${operand}` : ""} align=1`;
  return `${mnemonic} ${typeof operand === "string" && mnemonic !== ";;" ? identifier(operand) : operand}`;
}
