import type { WholeFile } from "../../node/whole-file.ts";
import { UsageError } from "../verb.ts";
import { type Analysis, type Feature, type Row, sizeOf } from "./analysis.ts";

export interface TableWriter {
  add(row: Row): void;
  /** `seconds` is the part of the file that was analysed. */
  finish(rows: number, seconds: readonly [from: number, to: number]): void;
}

const BUFFER_BYTES = 1 << 16;
const JSON_VERSION = 1;
const NPY_HEADER_BYTES = 128;

/** Gathers small pieces into writes of a good size. */
function buffered(file: WholeFile): { write(piece: Uint8Array | string): void; flush(): void } {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const flush = (): void => {
    file.write(Buffer.concat(pieces.splice(0)));
    length = 0;
  };
  const write = (piece: Uint8Array | string): void => {
    pieces.push(typeof piece === "string" ? Buffer.from(piece) : piece);
    length += piece.length;
    if (length >= BUFFER_BYTES) flush();
  };
  return { write, flush };
}

const rounded = (value: number): number => Number(value.toPrecision(7));
const roundedTime = (seconds: number): number => Number(seconds.toFixed(6));

function columnNames({ name, shape, labels }: Feature): readonly string[] {
  const indexed = (names: string[], size: number): string[] =>
    names.flatMap((each) => Array.from({ length: size }, (_, index) => `${each}_${index}`));
  return labels ?? shape.reduce(indexed, [name]);
}

export function csvWriter(file: WholeFile, { features }: Analysis): TableWriter {
  const output = buffered(file);
  output.write(`${["seconds", ...features.flatMap(columnNames)]}\n`);
  return {
    add: ({ seconds, values }) => output.write(`${roundedTime(seconds)},${values.map((each) => each.map(rounded))}\n`),
    finish: output.flush,
  };
}

function nested(values: Float64Array, [size, ...inner]: readonly number[]): unknown[] {
  if (inner.length === 0) return Array.from(values, rounded);
  const length = sizeOf(inner);
  return Array.from({ length: size! }, (_, at) => nested(values.subarray(at * length, (at + 1) * length), inner));
}

export function jsonWriter(file: WholeFile, { features }: Analysis, sampleRate: number): TableWriter {
  const output = buffered(file);
  const described = features.map(({ name, shape, unit, labels, hertz }) => [
    name,
    { shape, unit, labels, hertz: hertz?.map(rounded) },
  ]);
  const head = JSON.stringify({ version: JSON_VERSION, sampleRate, features: Object.fromEntries(described) });
  output.write(`${head.slice(0, -1)},"rows":[`);
  let separator = "\n";
  return {
    add({ seconds, values }) {
      const entries = features.map(({ name, shape }, at) => [name, nested(values[at]!, shape)]);
      output.write(separator + JSON.stringify({ seconds: roundedTime(seconds), ...Object.fromEntries(entries) }));
      separator = ",\n";
    },
    finish() {
      output.write("\n]}\n");
      output.flush();
    },
  };
}

function npyHeader(shape: readonly number[]): Uint8Array {
  const description = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(", ")}), }`;
  const start = `\x93NUMPY\x01\x00${String.fromCharCode(NPY_HEADER_BYTES - 10)}\x00`;
  return Buffer.from(`${(start + description).padEnd(NPY_HEADER_BYTES - 1)}\n`, "latin1");
}

/** Float32, a row per time. One feature keeps its shape, and several lie side by side. Uneven times come first. */
export function npyWriter(file: WholeFile, { features, stepSeconds }: Analysis): TableWriter {
  if (!file.seekable)
    throw new UsageError("an .npy file starts with its length, so it cannot go to a pipe: name a file");
  const isTimed = stepSeconds === undefined;
  const width = features.reduce((sum, { shape }) => sum + sizeOf(shape), Number(isTimed));
  const shape = features.length === 1 && !isTimed ? features[0]!.shape : [width];
  const output = buffered(file);
  output.write(npyHeader([0, ...shape]));
  return {
    add({ seconds, values }) {
      const row = new Float32Array(width);
      let at = 0;
      for (const part of isTimed ? [[seconds], ...values] : values) {
        row.set(part, at);
        at += part.length;
      }
      output.write(new Uint8Array(row.buffer));
    },
    finish(rows) {
      output.flush();
      file.write(npyHeader([rows, ...shape]), 0);
    },
  };
}
