import { type Code, int, toBytes, unsigned } from "../../signal/wasm/code.ts";
import { F64 } from "../../signal/wasm/module.ts";
import { distinct } from "../plan/usage.ts";
import type { Chooser } from "../search.ts";
import {
  encodeInstruction,
  IMPORTS,
  type Instruction,
  identifier,
  printInstruction,
  TYPE_CODES,
} from "./instructions.ts";
import { toInstructions, typeOfName } from "./to-instructions.ts";
import type { Routine, Script } from "./tree.ts";

export const PAGE = 65536;

type Signature = Omit<Routine, "body">;

export interface ModuleSource {
  script: Script;
  memoryBytes: number;
  data: { address: number; bytes: ArrayLike<number> };
  /** Globals to export. Those that the script does not have are constants. */
  exportedGlobals: Record<string, number>;
  exportedRoutines: string[];
  start?: string;
}

/** A module with everything numbered, ready to be written in either format. */
export interface WasmModule extends ModuleSource {
  imports: Signature[];
  globals: { name: string; value: number; isMutable: boolean }[];
  functions: (Signature & { locals: string[]; code: Instruction[] })[];
}

const namesUsedBy = (code: Instruction[], kind: string): string[] =>
  distinct(code.filter(([mnemonic]) => mnemonic.startsWith(kind)).map(([, name]) => name as string));

export function buildModule(source: ModuleSource, choose: Chooser): WasmModule {
  const { script, exportedGlobals } = source;
  const style = { convertsConstants: choose.flag("convert constants"), selects: !choose.flag("no select") };
  const functions = choose.order("functions", script.routines).map((routine) => {
    const code = toInstructions(routine, script, style);
    const names = namesUsedBy(code, "local").filter((name) => !routine.parameters.includes(name));
    const locals = choose.order("local types", ["f32", "i32"]).flatMap((type) =>
      choose.order(
        `${type} of ${routine.name}`,
        names.filter((name) => typeOfName(name) === type),
      ),
    );
    return { ...routine, locals, code };
  });
  const code = functions.flatMap((each) => each.code);
  const [called, used] = [namesUsedBy(code, "call"), namesUsedBy(code, "global")];
  const globals = [
    ...used.map((name) => ({ name, value: script.globals[name]!, isMutable: true })),
    ...Object.entries(exportedGlobals)
      .map(([name, value]) => ({ name: `$${name}`, value, isMutable: false }))
      .filter(({ name }) => !used.includes(name)),
  ];
  const imports = Object.entries(IMPORTS)
    .filter(([name]) => called.includes(name))
    .map(([name, count]) => ({ name, parameters: ["x", "y"].slice(0, count), returns: true }));
  return { ...source, functions, imports, globals: choose.order("globals", globals) };
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const text = (name: string): Code => list([...name].map((letter) => letter.charCodeAt(0)));
const sized = (code: Code): Code => list([...toBytes(code)]);
const section = (id: number, items: Code[]): Code => (items.length > 0 ? [id, sized(list(items))] : []);
const typeCode = (name: string): number => TYPE_CODES[typeOfName(name)];
const pagesOf = (module: WasmModule): number => Math.ceil(module.memoryBytes / PAGE);

export function encodeModule(module: WasmModule): Uint8Array<ArrayBuffer> {
  const { imports, functions, globals, data, start } = module;
  const signatureOf = ({ name, parameters, returns }: Signature): string => {
    const codeOf = name in IMPORTS ? () => F64 : typeCode;
    return toBytes([0x60, list(parameters.map(codeOf)), list(returns ? [codeOf(name)] : [])]).join();
  };
  const types = distinct([...imports, ...functions].map(signatureOf));
  const typeIndex = (each: Signature): number => types.indexOf(signatureOf(each));
  const indexes = new Map([[...imports, ...functions], globals].flatMap((all) => all.map(({ name }, i) => [name, i])));
  const bodies = functions.map(({ parameters, locals, code }) => {
    const own = [...parameters, ...locals];
    const indexOf = (name: string): number => (own.includes(name) ? own.indexOf(name) : indexes.get(name)!);
    const runs = distinct(locals.map(typeCode)).map((type) => [
      unsigned(locals.filter((x) => typeCode(x) === type).length),
      type,
    ]);
    return sized([list(runs), code.map((instruction) => encodeInstruction(instruction, indexOf)), 0x0b]);
  });
  const exported = [
    [text("m"), 2, 0],
    ...Object.keys(module.exportedGlobals).map((name) => [text(name), 3, indexes.get(`$${name}`)!]),
    ...module.exportedRoutines.map((name) => [text(name.replace("$", "")), 0, indexes.get(name)!]),
  ];
  // biome-ignore format: a row per section
  return toBytes([
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, types.map((type) => type.split(",").map(Number))),
    section(2, imports.map((each) => [text("m"), text(each.name), 0, typeIndex(each)])),
    section(3, functions.map(typeIndex)),
    section(5, [[0, unsigned(pagesOf(module))]]),
    section(6, globals.map(({ value, isMutable }) => [TYPE_CODES.i32, Number(isMutable), int(value), 0x0b])),
    section(7, exported),
    start ? [8, sized(indexes.get(start)!)] : [],
    section(10, bodies),
    section(11, data.bytes.length > 0 ? [[0, int(data.address), 0x0b, list(Array.from(data.bytes))]] : []),
  ]);
}

function printHead({ name, parameters, returns }: Signature): string {
  const typeOf = name in IMPORTS ? () => "f64" : typeOfName;
  const inputs = parameters.map((each) => ` (param ${identifier(each)} ${typeOf(each)})`).join("");
  return `(func ${identifier(name)}${inputs}${returns ? ` (result ${typeOf(name)})` : ""}`;
}

function printCode(code: Instruction[]): string[] {
  let depth = 2;
  return code.map((instruction) => {
    if (/^(end|else)$/.test(instruction[0])) depth--;
    const line = "  ".repeat(depth) + printInstruction(instruction);
    if (/^(if|else|loop)$/.test(instruction[0])) depth++;
    return line;
  });
}

const BYTES_PER_LINE = 32;

export function printBytes(bytes: ArrayLike<number>): string[] {
  const escaped = Array.from(bytes, (byte) => `\\${byte.toString(16).padStart(2, "0")}`);
  return Array.from(
    { length: Math.ceil(escaped.length / BYTES_PER_LINE) },
    (_, line) => `    "${escaped.slice(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE).join("")}"`,
  );
}

/** The text format. It assembles to the very bytes that `encodeModule` gives. */
export function printModule(module: WasmModule): string {
  const { imports, functions, globals, data, start } = module;
  return [
    "(module",
    ...imports.map((each) => `  (import "m" "${each.name}" ${printHead(each)}))`),
    `  (memory $memory ${pagesOf(module)})`,
    ...globals.map(
      (each) => `  (global ${each.name} ${each.isMutable ? "(mut i32)" : "i32"} (i32.const ${each.value}))`,
    ),
    '  (export "m" (memory $memory))',
    ...Object.keys(module.exportedGlobals).map((name) => `  (export "${name}" (global $${name}))`),
    ...module.exportedRoutines.map((name) => `  (export "${name.replace("$", "")}" (func ${identifier(name)}))`),
    ...(start ? [`  (start ${identifier(start)})`] : []),
    ...functions.flatMap((each) => [
      `\n  ${printHead(each)}`,
      ...each.locals.map((name) => `    (local ${identifier(name)} ${typeOfName(name)})`),
      ...printCode(each.code),
      "  )",
    ]),
    ...(data.bytes.length > 0 ? [`\n  (data (i32.const ${data.address})`, ...printBytes(data.bytes), "  )"] : []),
    ")\n",
  ].join("\n");
}
