import { REMARKS_KEY } from "./remarks.ts";
import { Block } from "./yaml-writer.ts";

function format(value: unknown, indent: string): string {
  const inner = `${indent}  `;
  if (value instanceof Block) {
    const entries = value.remarks.length > 0 ? [...value.entries, [REMARKS_KEY, value.remarks]] : value.entries;
    const members = entries.map(([key, child]) => `${JSON.stringify(key)}: ${format(child, inner)}`);
    const isLeaf = members.every((member) => !member.includes("\n"));
    return isLeaf ? `{${members.join(", ")}}` : `{\n${inner}${members.join(`,\n${inner}`)}\n${indent}}`;
  }
  if (!Array.isArray(value) || !(value[0] instanceof Block)) return JSON.stringify(value ?? null);
  return `[\n${value.map((item) => inner + format(item, inner)).join(",\n")}\n${indent}]`;
}

/** A line for each unit and each track. */
export function formatJson(root: Block): string {
  return `${format(root, "")}\n`;
}
