import * as yaml from "js-yaml";
import { LIMITS } from "../limits.ts";
import { fileError, type SongError } from "../problems.ts";
import { assertBounded, type Spot, type TextDocument, TOO_DEEP } from "./document.ts";
import { YamlOutline } from "./yaml-outline.ts";

/** The types that Sointu's parser knows. A date stays text, and a leading zero means octal. */
function createSchema(): yaml.Schema {
  const { types } = yaml as unknown as { types: Record<"merge" | "binary", yaml.Type> };
  const octal = new yaml.Type("!octal", {
    kind: "scalar",
    resolve: (text) => /^[-+]?0[0-7]+$/.test(text),
    construct: (text) => Number.parseInt(text, 8),
  });
  return yaml.FAILSAFE_SCHEMA.extend({ implicit: [octal] })
    .extend({ implicit: (yaml.CORE_SCHEMA as unknown as { implicit: yaml.Type[] }).implicit })
    .extend({ implicit: [types.merge], explicit: [types.binary] });
}

/** What the line of an error, or the one before it, may give away. */
const HINTS: [RegExp, string][] = [
  [/^ *\t/m, "; indent with spaces, not tabs"],
  [/(?:^ *|:)\xa0/m, "; there is a no-break space where a plain one belongs"],
  [/^```/m, "; remove the ``` lines around the song"],
  [/^(?:<{7}|={7}|>{7})/m, "; a merge conflict is left in the file"],
];

function explain(error: yaml.YAMLException, text: string, outline: YamlOutline, name?: string): SongError {
  const { reason, mark } = error;
  const end = text.trimEnd().length;
  const line = mark ? outline.lineAt(Math.min(mark.position, end)) : undefined;
  if (reason.includes("maxDepth")) return fileError(TOO_DEEP, name, line);
  if (reason.includes("single document")) return fileError("the file holds several YAML documents, not one", name);
  const cause = reason.replace(/[^ -~]/g, "?").slice(0, 120);
  if (line === outline.lineAt(end) && (mark.position >= end || !text.endsWith("\n"))) {
    return fileError(`the file seems to be cut off: ${cause}`, name, line);
  }
  const soFar = text
    .split("\n", line ?? 0)
    .slice(-2)
    .join("\n");
  const hint = HINTS.find(([sign]) => sign.test(soFar))?.[1] ?? "";
  return fileError(`not valid ${text.trimStart()[0] === "{" ? "JSON" : "YAML"}: ${cause}${hint}`, name, line);
}

function load(text: string, name: string | undefined, isJson: boolean): { value: unknown; outline: YamlOutline } {
  const outline = new YamlOutline(text);
  const listener = (event: yaml.EventType, state: yaml.State): void => {
    outline.listen(event, state);
    if (outline.aliases <= LIMITS.aliases) return;
    throw fileError(`the file has more than the limit of ${LIMITS.aliases} YAML aliases`, name, state.line + 1);
  };
  // The exact depth is checked on the value. These two only have to stop the parser in time.
  const bounds = { maxDepth: LIMITS.nesting + 4, maxTotalMergeKeys: 32 * LIMITS.aliases };
  try {
    return { value: yaml.load(text, { schema: createSchema(), listener, json: isJson, ...bounds }), outline };
  } catch (error) {
    throw error instanceof yaml.YAMLException ? explain(error, text, outline, name) : error;
  }
}

function parseJson(text: string): TextDocument | undefined {
  let spots: Spot | undefined;
  const findSpots = (): Spot => {
    try {
      return load(text, undefined, true).outline.spots();
    } catch {
      // JSON allows a few characters that YAML does not.
      return { line: 1 };
    }
  };
  try {
    return { format: "json", value: JSON.parse(text), spots: () => (spots ??= findSpots()), comments: [] };
  } catch {
    return undefined;
  }
}

function parseYaml(text: string, name: string | undefined): TextDocument {
  const { value, outline } = load(text, name, false);
  let spots: Spot | undefined;
  return { format: "yaml", value, spots: () => (spots ??= outline.spots()), comments: outline.comments() };
}

/** Parses any YAML or JSON within the limits. */
export function parseFullYaml(text: string, name: string | undefined): TextDocument {
  if (text.startsWith("MThd\0")) throw fileError("this is a MIDI file: `timbrel convert` makes a song of it", name);
  if (text.includes("\0")) throw fileError("not a song: the file is neither text nor from 4klang", name);
  const document = parseJson(text) ?? parseYaml(text, name);
  assertBounded(document.value, name);
  return document;
}
