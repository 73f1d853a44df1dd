import { type Code, flatten, int, unsigned } from "./code.ts";

export const I32 = 0x7f;
export const F64 = 0x7c;
export const V128 = 0x7b;

export class FunctionBuilder {
  readonly parameters: readonly number[];
  readonly results: readonly number[];
  private readonly locals: number[] = [];
  body: Code = [];

  constructor(parameters: readonly number[] = [I32], results: readonly number[] = []) {
    this.parameters = parameters;
    this.results = results;
  }

  local(type: number = I32): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  encode(): number[] {
    return flatten([list(this.locals.map((type) => [1, type])), this.body, 0x0b]);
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

type Chunk = ArrayLike<number>;
const lengthOf = (chunks: readonly Chunk[]): number => chunks.reduce((sum, chunk) => sum + chunk.length, 0);
const sized = (chunks: readonly Chunk[]): Chunk[] => [flatten(unsigned(lengthOf(chunks))), ...chunks];
const section = (id: number, items: readonly Chunk[][]): Chunk[] => [
  [id],
  ...sized([flatten(unsigned(items.length)), ...items.flat()]),
];
const simpleSection = (id: number, items: readonly Code[]): Chunk[] => [[id], ...sized([flatten(list(items))])];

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

  encode(): Uint8Array<ArrayBuffer> {
    const types = [new FunctionBuilder()];
    const typeIndexes = this.functions.map((builder) => {
      const isSame = (type: FunctionBuilder): boolean =>
        `${type.parameters}>${type.results}` === `${builder.parameters}>${builder.results}`;
      const known = types.findIndex(isSame);
      return known >= 0 ? known : types.push(builder) - 1;
    });
    const count = unsigned(this.functions.length);
    const pages = unsigned(Math.ceil(this.memoryBytes / 0x10000));
    const exported = [...this.exports].map(([text, index]) => [name(text), 0, unsigned(index)]);
    const bodies = this.functions.map((builder) => sized([builder.encode()]));
    const signatures = types.map((type) => [0x60, list(type.parameters), list(type.results)]);
    return join([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      ...simpleSection(1, signatures),
      ...simpleSection(3, typeIndexes.map(unsigned)),
      ...simpleSection(4, [[0x70, 1, count, count]]),
      ...simpleSection(5, [[1, pages, pages]]),
      ...simpleSection(7, [[name("memory"), 2, 0], ...exported]),
      ...simpleSection(9, [[0, int(0), 0x0b, list(this.functions.map((_, index) => unsigned(index)))]]),
      ...section(10, bodies),
      ...section(
        11,
        this.segments.map(({ address, bytes }) => [flatten([0, int(address), 0x0b]), ...sized([bytes])]),
      ),
    ]);
  }
}

function join(chunks: readonly Chunk[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(lengthOf(chunks));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
