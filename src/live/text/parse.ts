import { nearestName } from "../../song/nearest-name.ts";
import { decodeText } from "../../song/text.ts";
import type { VirtualMachine } from "../language/machine.ts";
import { isCommand, ProgramError } from "../language/program.ts";
import { errorAt, parseSyntax, type SyntaxNode, type SyntaxOptions } from "./syntax.ts";

export interface ParseOptions extends SyntaxOptions {
  /** Also refuses, with its place, what this machine would not run. */
  vm?: VirtualMachine | undefined;
}

function nodeAt(items: SyntaxNode[], [index = 0, ...rest]: number[]): SyntaxNode | undefined {
  const node = items[index];
  return node?.items && rest.length > 0 ? nodeAt(node.items, rest) : node;
}

function advice(item: unknown, vm: VirtualMachine): string {
  if (!isCommand(item) || vm.findCommand(item)) return "";
  const words = vm.commandNames.filter((name) => /^@\w/.test(name)).map((name) => name.slice(1));
  const nearest = nearestName(item.slice(1), words, 2);
  return nearest ? `. Did you mean @${nearest}?` : "";
}

/**
 * Reads the text form, or JSON, to a program. The outermost brackets may be left out.
 * @throws ProgramError with the line and column.
 */
export function parseProgram(input: string | Uint8Array, options: ParseOptions = {}): unknown[] {
  const { vm, name } = options;
  const text = decodeText(input);
  const outermost = parseSyntax(text, options);
  const items = (outermost.length === 1 && outermost[0]!.items) || outermost;
  const program = items.map((item) => item.value);
  try {
    vm?.check(program);
  } catch (error) {
    const node = error instanceof ProgramError && nodeAt(items, error.path);
    if (!node) throw error;
    const placed = errorAt(text, node.from, node.to, error.message + advice(node.value, vm!), name);
    throw Object.assign(placed, { path: error.path });
  }
  return program;
}

/** The text of a program's file, in whatever encoding it was saved. */
export function decodeProgram(bytes: Uint8Array): string {
  return decodeText(bytes);
}
