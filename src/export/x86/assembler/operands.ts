/** A number plus labels, each added or subtracted. */
export interface Sum {
  constant: number;
  labels: { name: string; sign: number }[];
}

export interface Register {
  kind: "register";
  number: number;
  bytes: number;
}

export interface Memory {
  kind: "memory";
  bytes: number | undefined;
  base: number | undefined;
  index: number | undefined;
  scale: number;
  offset: Sum;
  /** `[byte …]` forces a short offset, and `[rel …]` counts from the next instruction. */
  mode: string | undefined;
}

export type Operand = Register | Memory | { kind: "st"; number: number } | { kind: "immediate"; value: Sum };

const REGISTERS: [bytes: number, names: string][] = [
  [1, "al cl dl bl ah ch dh bh"],
  [2, "ax cx dx bx sp bp si di"],
  [4, "eax ecx edx ebx esp ebp esi edi r8d r9d"],
  [8, "rax rcx rdx rbx rsp rbp rsi rdi r8 r9"],
];
const WIDTHS: Record<string, number> = { byte: 1, word: 2, dword: 4, qword: 8 };

function registerNamed(name: string): Register | undefined {
  for (const [bytes, names] of REGISTERS) {
    const number = names.split(" ").indexOf(name);
    if (number >= 0) return { kind: "register", number, bytes };
  }
  return undefined;
}

const termsOf = (text: string): string[] => text.replaceAll(" ", "").match(/-?[^+-]+/g) ?? [];

/** Reads terms such as `su_buses + 8` or `2 * VOICE_BYTES`. Only constants can be multiplied. */
export function parseSum(text: string, constants: ReadonlyMap<string, number>): Sum {
  const sum: Sum = { constant: 0, labels: [] };
  for (const term of termsOf(text)) {
    const sign = term[0] === "-" ? -1 : 1;
    const name = sign < 0 ? term.slice(1) : term;
    const value = name.split("*").reduce((product, factor) => product * (constants.get(factor) ?? Number(factor)), 1);
    if (Number.isNaN(value)) sum.labels.push({ name, sign });
    else sum.constant += sign * value;
  }
  return sum;
}

export function parseOperand(text: string, constants: ReadonlyMap<string, number>): Operand {
  if (/^st\d$/.test(text)) return { kind: "st", number: Number(text[2]) };
  const address = /^(?:(\w+) )?\[(?:(byte|rel) )?(.*)\]$/.exec(text);
  if (!address) return registerNamed(text) ?? { kind: "immediate", value: parseSum(text, constants) };
  const [, width = "", mode, inside] = address;
  let [base, index]: (number | undefined)[] = [];
  let scale = 1;
  const rest = termsOf(inside!).filter((term) => {
    const [name, factor] = term.split("*");
    const register = registerNamed(name!);
    if (register && !factor && base === undefined) base = register.number;
    else if (register) [index, scale] = [register.number, Number(factor ?? 1)];
    return !register;
  });
  // NASM and Yasm write twice a register as its sum with itself.
  if (base === undefined && scale === 2) [base, scale] = [index, 1];
  return {
    kind: "memory",
    bytes: WIDTHS[width],
    base,
    index,
    scale,
    mode,
    offset: parseSum(rest.join("+"), constants),
  };
}
