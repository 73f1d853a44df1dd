import { type Code, int, toBytes, unsigned } from "./code.ts";

export const I32 = 0x7f;
export const F64 = 0x7c;
export const V128 = 0x7b;

export const PAGE_BYTES = 0x10000;
const MOST_PAGES = 0x10000;

export class FunctionBuilder {
  readonly parameters: readonly number[];
  readonly results: readonly number[];
  private locals: number[] = [];
  body: Code = [];

  constructor(parameters: readonly number[] = [I32], results: readonly number[] = []) {
    this.parameters = parameters;
    this.results = results;
  }

  local(type: number = I32): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  /** A function with the locals made so far, and a body of its own. */
  fork(body: Code): FunctionBuilder {
    const fork = new FunctionBuilder(this.parameters, this.results);
    fork.locals = this.locals.slice();
    fork.body = body;
    return fork;
  }

  encode(): Code {
    const declarations = new Uint8Array(2 * this.locals.length).fill(1);
    for (let index = 0; index < this.locals.length; index++) declarations[2 * index + 1] = this.locals[index]!;
    return sized(toBytes(unsigned(this.locals.length), declarations, this.body, 0x0b));
  }
}

/** Calls a function that takes one integer and returns nothing, by its index. That type is always the module's first. */
export const callIndirect = (callee: Code, operand: Code): Code => [operand, callee, 0x11, 0, 0];

export interface Segment {
  address: number;
  bytes: Uint8Array;
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((letter) => letter.charCodeAt(0)));

const sized = (bytes: Uint8Array): Code => [unsigned(bytes.length), bytes];
const section = (id: number, items: readonly Code[]): Code => [id, sized(toBytes(list(items)))];

/** A module with no imports, one exported memory, and a table that holds each function at its own index. */
export class ModuleBuilder {
  readonly functions: FunctionBuilder[] = [];
  readonly exports: Map<string, number> = new Map();
  readonly segments: Segment[] = [];
  memoryBytes = 0;

  add(builder: FunctionBuilder, exportAs?: string): number {
    const index = this.functions.push(builder) - 1;
    if (exportAs) this.exports.set(exportAs, index);
    return index;
  }

  /** With `sharesMemory` it imports `shared.memory` instead, and the caller must write the segments there. */
  encode({ sharesMemory = false }: { sharesMemory?: boolean } = {}): Uint8Array<ArrayBuffer> {
    const signatureOf = ({ parameters, results }: FunctionBuilder): string => `${parameters}>${results}`;
    const all = [new FunctionBuilder(), ...this.functions];
    const types = new Map(all.map((builder) => [signatureOf(builder), builder]));
    const signatures = [...types.keys()];
    const typeIndexes = this.functions.map((builder) => unsigned(signatures.indexOf(signatureOf(builder))));
    const typeEntries = [...types.values()].map((type) => [0x60, list(type.parameters), list(type.results)]);
    const count = unsigned(this.functions.length);
    const pages = unsigned(Math.ceil(this.memoryBytes / PAGE_BYTES));
    const exported = [...this.exports].map(([text, index]) => [name(text), 0, unsigned(index)]);
    const bodies = this.functions.map((builder) => builder.encode());
    const data = this.segments.map(({ address, bytes }) => [0, int(address), 0x0b, sized(bytes)]);
    return toBytes(
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, typeEntries),
      sharesMemory ? section(2, [[name("shared"), name("memory"), 2, 3, pages, unsigned(MOST_PAGES)]]) : [],
      section(3, typeIndexes),
      section(4, [[0x70, 1, count, count]]),
      sharesMemory ? [] : section(5, [[1, pages, pages]]),
      section(7, [[name("memory"), 2, 0], ...exported]),
      section(9, [[0, int(0), 0x0b, list(this.functions.map((_, index) => unsigned(index)))]]),
      section(10, bodies),
      sharesMemory ? [] : section(11, data),
    );
  }
}
