import { gzipSync } from "node:zlib";
import { type LabelModel, readLabelModel } from "../../match/learning/labels/label-model.ts";
import { type FormatTableOptions, formatTable } from "../../neural/tables/format.ts";
import { type ParseTableOptions, parseTable } from "../../neural/tables/parse.ts";
import type { Table, TableView } from "../../neural/tables/table.ts";
import { type FormatWeightsOptions, formatWeights } from "../../neural/weights/format.ts";
import { readWeights } from "../../neural/weights/read.ts";
import type { LayerWeights, NetworkWeights, PathWeights } from "../../neural/weights/types.ts";
import { decodeText } from "../../song/text.ts";
import { inputName, openFileSource } from "../audio-files/file-source.ts";
import { writeWholeFile } from "../whole-file.ts";

const MOST_MEGABYTES = 256;

function readBytes(path: string): Uint8Array {
  const source = openFileSource(path);
  try {
    if (source.size > MOST_MEGABYTES * 2 ** 20)
      throw new RangeError(`${inputName(path)}: it is over ${MOST_MEGABYTES} MB`);
    const bytes = new Uint8Array(source.size);
    return bytes.subarray(0, source.read(bytes, 0));
  } finally {
    source.close();
  }
}

/** A weight file of any dialect and encoding, gzipped or not. Give the result to `setWeights` or `mirrorWeights`. */
export async function loadWeights(path: string): Promise<NetworkWeights> {
  return readWeights(readBytes(path), { source: inputName(path), decode: decodeText });
}

/** Gzipped if the name ends in `.gz`. */
export function saveWeights(
  path: string,
  weights: NetworkWeights | LayerWeights | PathWeights,
  options?: FormatWeightsOptions,
): void {
  const text = formatWeights(weights, options);
  writeWholeFile(path, /\.gz$/i.test(path) ? gzipSync(text) : text);
}

export function loadTable(path: string, options: ParseTableOptions = {}): Table {
  return parseTable(decodeText(readBytes(path)), { source: inputName(path), ...options });
}

/** With commas if the name ends in `.csv`, and otherwise with tabs. */
export function saveTable(path: string, table: Table | TableView, options: FormatTableOptions = {}): void {
  writeWholeFile(path, formatTable(table, { delimiter: /\.csv$/i.test(path) ? "," : "\t", ...options }));
}

export function loadLabelModel(path: string): LabelModel {
  return readLabelModel(readBytes(path), { source: inputName(path) });
}
