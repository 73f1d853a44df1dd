import type { OperatingSystem } from "../back-end.ts";

/** What differs between processors and systems. Code is written with 64-bit pointers and absolute addresses. */
export interface Platform {
  bits: 32 | 64;
  os: OperatingSystem;
}

export function objectFormat({ bits, os }: Platform): string {
  return { windows: "win", linux: "elf", darwin: "macho" }[os] + bits;
}

/** The linker's name for a variable of C, or for a function with so many arguments. */
export function symbol({ bits, os }: Platform, name: string, argumentCount?: number): string {
  if (os === "linux" || (os === "windows" && bits === 64)) return name;
  return os === "windows" && argumentCount !== undefined ? `_${name}@${4 * argumentCount}` : `_${name}`;
}

/** On Windows the sections have names of their own, so that Crinkler can reorder them. */
export function section({ os }: Platform, kind: "code" | "data" | "bss"): string {
  const name = os === "windows" ? `.su_${kind} ${kind}` : kind === "code" ? ".text" : `.${kind}`;
  return `section ${name} align=${kind === "bss" ? 4 : 1}`;
}

/** A function that C can call. Its body finds its arguments in `rdi` and `rsi`, and may change any register. */
export function exported(platform: Platform, name: string, argumentCount: number, body: string): string {
  const label = symbol(platform, name, argumentCount);
  const take = (...sources: string[]): string[] =>
    sources.slice(0, argumentCount).map((source, index) => `mov ${["rdi", "rsi"][index]}, ${source}`);
  const isWindows = platform.os === "windows";
  const saved = isWindows ? ["rbx", "rbp", "rsi", "rdi"] : ["rbx", "rbp"];
  const lines =
    platform.bits === 32
      ? [
          "pushad",
          ...take("[rsp + 36]", "[rsp + 40]"),
          body,
          "popad",
          argumentCount ? `ret ${4 * argumentCount}` : "ret",
        ]
      : [
          ...saved.map((register) => `push ${register}`),
          ...(isWindows ? take("rcx", "rdx") : []),
          body,
          ...saved.toReversed().map((register) => `pop ${register}`),
          "ret",
        ];
  return [`global ${label}`, `${label}:`, ...lines].join("\n");
}

const ABSOLUTE = /\[(_?(?:su_\w+|syncBuf))([^\]]*)\]/;

/** Counts addresses from the instruction, as position-independent executables need. */
function makeRelative(instruction: string): string[] {
  const [, verb, register, address] = /^(mov|cmp) (r\w\w), (su_.*)$/.exec(instruction) ?? [];
  if (verb === "mov") return [`lea ${register}, [rel ${address}]`];
  if (verb === "cmp") return [`lea r8, [rel ${address}]`, `cmp ${register}, r8`];
  const [, label, rest] = ABSOLUTE.exec(instruction) ?? [];
  if (!label) return [instruction];
  if (!/\br\w\w\b/.test(rest!)) return [instruction.replace(ABSOLUTE, "[rel $1$2]")];
  return [`lea r8, [rel ${label}]`, instruction.replace(ABSOLUTE, "[r8$2]")];
}

const makeNarrow = (instruction: string): string =>
  instruction.replace(/\br([a-d]x|[sd]i|[sb]p)\b/g, "e$1").replace("jrcxz", "jecxz");

/** Code as the platform's assembler takes it, laid out for reading. */
export function translate(platform: Platform, code: string): string {
  const lines: string[] = [];
  const narrow = platform.bits === 32 ? makeNarrow : (text: string): string => text;
  let isInComment = false;
  for (const untrimmed of code.split("\n")) {
    const line = narrow(untrimmed.trim());
    if (line === "") continue;
    if (line[0] === ";" && !isInComment) lines.push("");
    isInComment = line[0] === ";";
    if (isInComment || /^([\w.@]+:|global|extern)/.test(line)) {
      lines.push(line);
      continue;
    }
    const [written, comment] = line.split(" ; ");
    const instruction = written!.replace("syncBuf", symbol(platform, "syncBuf"));
    const expanded = platform.bits === 32 ? [instruction] : makeRelative(instruction);
    if (comment) expanded.push(`${expanded.pop()!.padEnd(44)} ; ${comment}`);
    lines.push(...expanded.map((each) => `    ${each}`));
  }
  return lines.join("\n");
}
