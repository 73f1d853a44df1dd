import { quote } from "../errors.ts";
import { MOST_UNITS } from "../model/shape.ts";
import { type LayerWeights, type NetworkWeights, type PathWeights, type ReceiverWeights, VALUE_KEYS } from "./types.ts";

const isObject = (value: unknown): value is object => typeof value === "object" && !!value && !Array.isArray(value);
export const isUnitIndex = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < MOST_UNITS;
export const isFloat32 = (value: unknown): value is number =>
  typeof value === "number" && Number.isFinite(Math.fround(value));

/** An object of the file. As in emergent, the case of keys is ignored and null is the same as absent. */
class Fields {
  place: string;
  private readonly values: Map<string, unknown>;

  constructor(value: unknown, place: string) {
    this.place = place;
    if (!isObject(value)) this.fail("expected an object in { }");
    this.values = new Map(Object.entries(value).map(([key, item]) => [key.toLowerCase(), item]));
  }

  fail(problem: string): never {
    throw new SyntaxError(`${this.place}: ${problem}`);
  }

  has(key: string): boolean {
    return this.values.has(key.toLowerCase());
  }

  get(key: string): unknown {
    return this.values.get(key.toLowerCase()) ?? undefined;
  }

  name(key: string): string {
    const value = this.get(key);
    return typeof value === "string" && value !== "" ? value : this.fail(`"${key}" must be a name`);
  }

  list(key: string, value: unknown = this.get(key)): unknown[] {
    return Array.isArray(value ?? []) ? ((value ?? []) as unknown[]) : this.fail(`${quote(key)} must be a list`);
  }

  numbers(key: string, value: unknown = this.get(key), isValid = isFloat32, expected = "a number"): number[] {
    const items = this.list(key, value);
    const bad = items.findIndex((item) => !isValid(item));
    if (bad >= 0) this.fail(`item ${bad + 1} of ${quote(key)} must be ${expected}, not ${quote(`${items[bad]}`)}`);
    return items as number[];
  }

  entries(key: string): [string, unknown][] {
    const value = this.get(key) ?? {};
    return isObject(value) ? Object.entries(value) : this.fail(`"${key}" must be an object in { }`);
  }

  metadata(): Map<string, string> {
    const textOf = (key: string, value: unknown): string =>
      typeof value === "object" ? this.fail(`${quote(key)} of "MetaData" must be text`) : String(value);
    return new Map(this.entries("MetaData").map(([key, value]) => [key, textOf(key, value ?? "")]));
  }

  numberLists(key: string): Map<string, number[]> {
    return new Map(this.entries(key).map(([name, value]) => [name, this.numbers(name, value)]));
  }
}

function readReceiver(value: unknown, owner: string, position: number): ReceiverWeights {
  const fields: Fields = new Fields(value, `${owner}, item ${position + 1} of "Rs"`);
  const index = fields.get("Ri");
  const unitIndex = `a unit's index, below ${MOST_UNITS}`;
  if (!isUnitIndex(index)) fields.fail(`"Ri" must be ${unitIndex}`);
  fields.place = `${owner}, receiver ${index}`;
  const senders = fields.numbers("Si", fields.get("Si"), isUnitIndex, unitIndex);
  const values = VALUE_KEYS.map((key) => fields.numbers(key));
  while (values.length > 1 && values.at(-1)!.length === 0) values.pop();
  for (const [at, { length }] of values.entries()) {
    if (length !== senders.length)
      fields.fail(`${senders.length} senders have ${length} values of "${VALUE_KEYS[at]}"`);
  }
  return { index, senders, values };
}

function readPath(value: unknown, owner: string, position: number): PathWeights {
  const fields = new Fields(value, `${owner}path ${position + 1}`);
  const from = fields.name("From");
  fields.place += ` from ${quote(from)}`;
  if (!fields.has("Rs")) fields.fail('"Rs" is missing');
  return {
    from,
    metadata: fields.metadata(),
    metaValues: fields.numberLists(fields.has("MetaVals") ? "MetaVals" : "MetaValues"),
    receivers: fields.list("Rs").map((receiver, at) => readReceiver(receiver, fields.place, at)),
  };
}

function readLayer(value: unknown, position: number): LayerWeights {
  const fields = new Fields(value, `layer ${position + 1}`);
  const name = fields.name("Layer");
  fields.place = `layer ${quote(name)}`;
  const paths = fields.list(fields.get("Paths") ? "Paths" : "Prjns");
  return {
    name,
    metadata: fields.metadata(),
    units: fields.numberLists("Units"),
    paths: paths.map((path, at) => readPath(path, `${fields.place}, `, at)),
  };
}

/** A file of one layer reads as a network of that layer, and a file of one path as a layer with no name. */
export function readJsonWeights(json: unknown): NetworkWeights {
  const fields = new Fields(json, "the top level");
  const alone = (layer: LayerWeights): NetworkWeights => ({ name: "", metadata: new Map(), layers: [layer] });
  if (fields.has("Layer")) return alone(readLayer(json, 0));
  if (fields.has("From")) {
    return alone({ name: "", metadata: new Map(), units: new Map(), paths: [readPath(json, "", 0)] });
  }
  if (!fields.has("Layers")) fields.fail('this is no weight file: it has no "Layers"');
  const name = fields.get("Network") ? fields.name("Network") : "";
  return { name, metadata: fields.metadata(), layers: fields.list("Layers").map(readLayer) };
}
