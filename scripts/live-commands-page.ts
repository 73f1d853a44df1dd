// Writes docs/live-commands.md from the table of commands: npx tsx scripts/live-commands-page.ts
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type CommandHelp, listCommands } from "../src/live/reference.ts";

const INTRODUCTION = `# Live-coding commands

<!-- Written by scripts/live-commands-page.ts from src/live/reference.ts. -->

[Live coding](live-coding.md) is the tutorial. What stands before a command is taken from the stack, so it can be worked
out by other commands. What stands after it is taken as written. An operand of the wrong type is reported, and the process
goes on.`;

const code = (text: string): string => `\`${text.replaceAll("|", "\\|")}\``;

function rowOf({ names, usage, about, example }: CommandHelp): string {
  const others = names.filter((name) => !usage.split(" ").includes(name));
  return `| ${code(usage)} | ${others.map(code).join(" ")} | ${about} | ${code(example)} |`;
}

export function commandsPage(): string {
  const commands = listCommands();
  const sections = [...new Set(commands.map(({ group }) => group))].map((title) => {
    const rows = commands.filter(({ group }) => group === title).map(rowOf);
    return [`## ${title}`, "", "| Command | Likewise | Meaning | Example |", "|---|---|---|---|", ...rows].join("\n");
  });
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL("../docs/live-commands.md", import.meta.url), commandsPage());
}
