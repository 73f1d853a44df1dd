import { LIMITS } from "../limits.ts";
import { fileError, type Path } from "../problems.ts";

export type Mapping = Record<string, unknown>;

/** Where a value stands in its file. Values with no spot of their own are on the line of the one around them. */
export interface Spot {
  line: number;
  /** By index, or by key in lower case. */
  children?: Map<string | number, Spot>;
  /** A number or truth value as it was spelled, in case it was meant as text. */
  spelling?: string;
}

export interface Comment {
  line: number;
  text: string;
  isAlone: boolean;
}

/** A parsed YAML or JSON text. */
export interface TextDocument {
  format: "yaml" | "json";
  value: unknown;
  /** A function, as JSON is searched for positions only once they are needed. */
  spots(): Spot;
  comments: Comment[];
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array);
}

/** The value of a key in any letter case. `key` is in lower case. */
export function valueAt(mapping: unknown, key: string): unknown {
  return isMapping(mapping) ? Object.entries(mapping).find(([name]) => name.toLowerCase() === key)?.[1] : undefined;
}

/** The spot of the value at `path`, or of the nearest value around it. */
export function nearestSpot(root: Spot, path: Path): Spot {
  let spot = root;
  for (const step of path) {
    const child = spot.children?.get(step);
    if (!child) break;
    spot = child;
  }
  return spot;
}

const MEGABYTES = `${LIMITS.fileBytes / 2 ** 20} MB`;
export const TOO_DEEP: string = `lists and mappings are nested past the limit of ${LIMITS.nesting} levels`;

export function assertFileSize(bytes: number, name: string | undefined): void {
  if (bytes > LIMITS.fileBytes) throw fileError(`the file is larger than the limit of ${MEGABYTES} for songs`, name);
}

/** A few aliases can stand for billions of values, or for a value that contains itself. */
export function assertBounded(root: unknown, name: string | undefined): void {
  let size = 0;
  const visit = (value: unknown, depth: number): void => {
    size += typeof value === "string" || value instanceof Uint8Array ? value.length : 1;
    if (size > LIMITS.fileBytes) {
      throw fileError(`with its aliases and shared parts written out, the file passes the limit of ${MEGABYTES}`, name);
    }
    if (!Array.isArray(value) && !isMapping(value)) return;
    if (depth >= LIMITS.nesting) throw fileError(TOO_DEEP, name);
    for (const child of Array.isArray(value) ? value : Object.entries(value).flat()) visit(child, depth + 1);
  };
  visit(root, 0);
}
