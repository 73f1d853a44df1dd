import { checkWhole, shortestFloat32 } from "../numbers.ts";
import { type LayerWeights, type NetworkWeights, type PathWeights, type ReceiverWeights, VALUE_KEYS } from "./types.ts";

export interface FormatWeightsOptions {
  /** Each version of emergent reads only its own: 1 lists "Prjns", and 2, the default, "Paths". */
  version?: 1 | 2;
  /** The significant digits of a weight. emergent writes 4; without it, no precision is lost. */
  digits?: number;
}

/** Lines, to be indented by whatever holds them. */
type Block = string[];

function formatNumber(value: number, digits?: number): string {
  if (!Number.isFinite(value)) throw new RangeError(`a weight file cannot hold ${value}`);
  const short = digits ? Number(value.toPrecision(digits)) : shortestFloat32(value);
  return short !== 0 && Math.abs(short) < 1e-4 ? short.toExponential().replace(/e-(\d)$/, "e-0$1") : String(short);
}

const numberList = (items: readonly (string | number)[]): Block => [items.length ? `[ ${items.join(", ")} ]` : "[ ]"];

function enclose(open: string, items: readonly Block[], close: string): Block {
  const lines = items.flatMap((item, at) =>
    item.map((line, row) => `\t${line}${row === item.length - 1 && at < items.length - 1 ? "," : ""}`),
  );
  return [open, ...lines, close];
}

function object(fields: readonly [key: string, value: Block | undefined][]): Block {
  const members = fields.flatMap(([key, value]) =>
    value ? [value.with(0, `${JSON.stringify(key)}: ${value[0]}`)] : [],
  );
  return enclose("{", members, "}");
}

const list = (items: readonly Block[]): Block => (items.length === 0 ? ["null"] : enclose("[", items, "]"));
const text = (value: string): Block => [JSON.stringify(value)];
const floats = (values: readonly number[], digits?: number): Block =>
  numberList(values.map((value) => formatNumber(value, digits)));

function mapping<Value>(map: Map<string, Value>, format: (value: Value) => Block): Block | undefined {
  const keys = [...map.keys()].sort();
  return keys.length === 0 ? undefined : object(keys.map((key) => [key, format(map.get(key)!)]));
}

function formatReceiver({ index, senders, values }: ReceiverWeights, digits?: number): Block {
  return object([
    ["Ri", [`${index}`]],
    ["N", [`${senders.length}`]],
    ["Si", numberList(senders)],
    ...values.map((numbers, at): [string, Block] => [VALUE_KEYS[at]!, floats(numbers, digits)]),
  ]);
}

function formatPath(path: PathWeights, { version, digits }: FormatWeightsOptions): Block {
  return object([
    ["From", text(path.from)],
    ["MetaData", mapping(path.metadata, text)],
    [version === 1 ? "MetaVals" : "MetaValues", mapping(path.metaValues, floats)],
    ["Rs", list(path.receivers.map((receiver) => formatReceiver(receiver, digits)))],
  ]);
}

function formatLayer(layer: LayerWeights, options: FormatWeightsOptions): Block {
  return object([
    ["Layer", text(layer.name)],
    ["MetaData", mapping(layer.metadata, text)],
    ["Units", mapping(layer.units, floats)],
    [options.version === 1 ? "Prjns" : "Paths", list(layer.paths.map((path) => formatPath(path, options)))],
  ]);
}

/** The JSON of a weight file, laid out as emergent writes it: for a network, or for one layer or path alone. */
export function formatWeights(
  weights: NetworkWeights | LayerWeights | PathWeights,
  options: FormatWeightsOptions = {},
): string {
  checkWhole(options.version ?? 2, "version", 1, 2);
  checkWhole(options.digits ?? 9, "digits", 1, 9);
  const finish = (lines: Block): string => `${lines.join("\n")}\n`;
  if ("from" in weights) return finish(formatPath(weights, options));
  if ("paths" in weights) return finish(formatLayer(weights, options));
  return finish(
    object([
      ["Network", text(weights.name)],
      ["MetaData", mapping(weights.metadata, text)],
      ["Layers", list(weights.layers.map((layer) => formatLayer(layer, options)))],
    ]),
  );
}
