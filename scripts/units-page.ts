// Writes docs/units.md from the table of units: npx tsx scripts/units-page.ts
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { formatParameter, type ParameterDefinition, UNITS, type UnitDefinition } from "../src/song/units.ts";

const INTRODUCTION = `# Units

<!-- Generated from src/song/unit-table.ts by \`npx tsx scripts/units-page.ts\`. -->

An instrument is a list of units that run in order, once per sample, on a stack of signals. "Stack 2 → 1" means that a
unit works on the top two signals and leaves one in their place. With \`stereo: 1\` it works on pairs, left on top.

A parameter with a port is a knob. Its value is the raw number over 128, plus whatever \`send\` units add to that port, and
it can change while a song plays. The other parameters decide how the unit is built. "New" is the value that
\`createUnit\` gives; a parameter that a file leaves out is 0. [Songs](songs.md) describes the files.`;

const GROUPS = { source: "Sources", effect: "Effects", stack: "Stack", routing: "Routing and timing" };

function rangeOf(parameter: ParameterDefinition): string {
  const { min, max, labels, display } = parameter;
  if (labels) return labels.map((label, index) => `${min + index} ${label}`).join(", ");
  const real = display ? ` (${formatParameter(parameter, min)} to ${formatParameter(parameter, max)})` : "";
  return `${min} to ${max}${real}`;
}

function tableOf({ parameters, ports }: UnitDefinition): string[] {
  const rows = parameters
    .filter((parameter) => parameter.name !== "stereo" || parameter.default !== 0)
    .map((parameter) => {
      const { name, display, description } = parameter;
      const initial = `${parameter.default}${display ? ` (${formatParameter(parameter, parameter.default)})` : ""}`;
      return [`\`${name}\``, ports.includes(name) ? ports.indexOf(name) : "", rangeOf(parameter), initial, description];
    });
  for (const [port, name] of ports.entries()) {
    if (!parameters.some((parameter) => parameter.name === name)) rows.push([name, port, "", "", "A port only."]);
  }
  if (rows.length === 0) return [];
  const lines = rows.map((cells) => `| ${cells.join(" | ")} |`);
  return [["| Parameter | Port | Range | New | Meaning |", "|---|---|---|---|---|", ...lines].join("\n")];
}

function sectionOf(type: string, unit: UnitDefinition): string[] {
  const [mono, stereo] = [unit.stack.mono, unit.stack.stereo].map(({ inputs, outputs }) => `${inputs} → ${outputs}`);
  const hasStereo = unit.parameters.some(({ name }) => name === "stereo");
  return [
    `### ${type}`,
    `${unit.description} Stack ${mono}${hasStereo ? `, in stereo ${stereo}` : ""}.`,
    ...tableOf(unit),
  ];
}

export function unitsPage(): string {
  const groups = Object.entries(GROUPS).flatMap(([group, title]) => [
    `## ${title}`,
    ...Object.entries(UNITS).flatMap(([type, unit]) => (unit.group === group ? sectionOf(type, unit) : [])),
  ]);
  return `${[INTRODUCTION, ...groups].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL("../docs/units.md", import.meta.url), unitsPage());
}
