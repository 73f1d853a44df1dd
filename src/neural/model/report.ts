import type { Part } from "./part.ts";
import { flattenParameters } from "./sheets.ts";

/** Every parameter, those that matter most, or those that differ from their defaults. */
export type ParameterChoice = "all" | "key" | "changed";

function linesOf(part: Part, choice: ParameterChoice): string[] {
  const defaults = new Map(flattenParameters(part.defaults));
  return flattenParameters(part.params).flatMap(([name, value]) => {
    const [now, usual] = [value, defaults.get(name)].map((item) => (Array.isArray(item) ? `[${item}]` : `${item}`));
    if (choice === "changed" ? now === usual : choice === "key" && !part.keyParameters.includes(name)) return [];
    return [`  ${name} = ${now}${now === usual ? "" : ` (default ${usual})`}\n`];
  });
}

/** A heading for each layer or path that has something to list, and a line for each parameter. */
export function reportParameters(parts: readonly Part[], choice: ParameterChoice = "all"): string {
  const sections = parts.map((part) => {
    const lines = linesOf(part, choice);
    return lines.length === 0 ? "" : `${part.label}\n${lines.join("")}`;
  });
  return sections.join("");
}
