import { quote, unknownName } from "../errors.ts";

/** Anything that a sheet can set: a layer, a path, or a program's own settings. */
export interface Styled {
  /** The first word of the settings meant for it. */
  readonly kind: string;
  readonly name: string;
  readonly classes: readonly string[];
  params: object;
}

export interface SheetEntry {
  /** `#Name`, `.Class`, a type such as `Back`, the kind (`Layer` or `Path`), or `*`. */
  select: string;
  /** By dotted name, starting with the kind: `{ "layer.inhibition.gain": 1.05 }`. Text is read as the parameter's type. */
  set?: Readonly<Record<string, number | boolean | string | readonly string[]>>;
  /** Changes the parameters of each layer and path that is selected, after `set`. */
  apply?(target: Styled): void;
  description?: string;
}

/** Applied from top to bottom, so the last match wins. */
export type Sheet = readonly SheetEntry[];

/** Sheets by the name of their set (`Base`, ...) and then their own (`Network`, `Sim`, ...). */
export type SheetSets = Readonly<Record<string, Readonly<Record<string, Sheet>>>>;

export interface SheetResult {
  /** How many objects each entry selected. */
  matches: number[];
  /** One for each entry that selected nothing. */
  warnings: string[];
}

type Tree = Record<string, unknown>;
const isTree = (value: unknown): value is Tree => typeof value === "object" && value !== null && !Array.isArray(value);

/** The leaves of a tree of parameters, by dotted name. */
export function flattenParameters(params: object, prefix = ""): [name: string, value: unknown][] {
  return Object.entries(params).flatMap(([key, value]): [string, unknown][] =>
    isTree(value) ? flattenParameters(value, `${prefix}${key}.`) : [[prefix + key, value]],
  );
}

function convert(value: unknown, like: unknown, place: string): unknown {
  const text = typeof value === "string" ? value.trim() : undefined;
  if (Array.isArray(like)) {
    if (Array.isArray(value)) return [...value];
    if (text !== undefined) return text.split(/\s+/).filter(Boolean);
  } else if (typeof like === "number") {
    const number = text ? Number(text) : value;
    if (typeof number === "number" && !Number.isNaN(number)) return number;
  } else if (typeof like === typeof value) return value;
  else if (typeof like === "boolean" && /^(true|false)$/i.test(text ?? "")) return text!.toLowerCase() === "true";
  const expected = Array.isArray(like) ? "list" : typeof like;
  throw new TypeError(`${place} must be a ${expected}, not ${quote(String(value))}`);
}

export function setParameter(target: Styled, name: string, value: unknown): void {
  const known = new Map(flattenParameters(target.params));
  const owner = `${target.kind} "${target.name}"`;
  if (!known.has(name)) throw unknownName(owner, "parameter", name, known.keys());
  const keys = name.split(".");
  const parent = keys.slice(0, -1).reduce((tree, key) => tree[key] as Tree, target.params as Tree);
  parent[keys.at(-1)!] = convert(value, known.get(name), `${name} of ${owner}`);
}

/** emergent's first version calls a path a Prjn. */
const kindNamed = (word: string): string => word.toLowerCase().replace(/^prjn$/, "path");

function isSelected(target: Styled, selector: string): boolean {
  if (selector.startsWith("#")) return target.name === selector.slice(1);
  if (selector.startsWith(".")) return target.classes.includes(selector.slice(1));
  return selector === "" || selector === "*" || kindNamed(selector) === target.kind || selector === target.classes[0];
}

function applyEntry({ select, set = {}, apply }: SheetEntry, targets: readonly Styled[]): number {
  const settings = Object.entries(set).map(([key, value]) => {
    const [kind, ...name] = key.split(".");
    return { kind: kindNamed(kind!), name: name.join("."), value };
  });
  const kinds = [...new Set(settings.map(({ kind }) => kind))];
  if (kinds.length > 1) throw new RangeError(`it mixes settings for ${kinds.join(" and ")}; use an entry for each`);
  const [kind] = kinds;
  if (kind !== undefined && !["layer", "path", ...targets.map((target) => target.kind)].includes(kind)) {
    throw new RangeError(`a setting starts with what it is for, such as "layer." or "path.", not ${quote(kind)}`);
  }
  const selected = targets.filter((target) => (kind ?? target.kind) === target.kind && isSelected(target, select));
  for (const target of selected) {
    for (const { name, value } of settings) setParameter(target, name, value);
    apply?.(target);
  }
  return selected.length;
}

function restore(params: Tree, saved: Tree): void {
  for (const [key, value] of Object.entries(saved)) {
    if (isTree(value) && isTree(params[key])) restore(params[key], value);
    else params[key] = value;
  }
}

/** All of the sheet applies or, if an entry is wrong, none of it. */
export function applySheet(sheet: Sheet, targets: readonly Styled[]): SheetResult {
  const saved = targets.map((target) => structuredClone(target.params));
  const result: SheetResult = { matches: [], warnings: [] };
  for (const [index, entry] of sheet.entries()) {
    const place = `entry ${index + 1} (${entry.select})`;
    try {
      result.matches.push(applyEntry(entry, targets));
    } catch (cause) {
      for (const [at, target] of targets.entries()) restore(target.params as Tree, saved[at] as Tree);
      throw new RangeError(`${place}: ${cause instanceof Error ? cause.message : cause}`, { cause });
    }
    if (result.matches[index] === 0) result.warnings.push(`${place} selects nothing`);
  }
  return result;
}

/** The sheets of one name from the set `Base` and then from each of `extras`, as one. */
export function combineSheets(sets: SheetSets, extras: readonly string[] = [], sheet = "Network"): Sheet {
  return ["Base", ...extras].flatMap((name) => {
    if (!Object.hasOwn(sets, name)) throw unknownName("the collection", "set", name, Object.keys(sets));
    return sets[name]![sheet] ?? [];
  });
}
