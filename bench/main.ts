import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Command } from "commander";
import type { Suite } from "./support/suite.ts";

async function loadSuites(): Promise<Map<string, Suite>> {
  const folder = new URL("./suites/", import.meta.url);
  const suites = new Map<string, Suite>();
  for (const file of readdirSync(folder).sort()) {
    if (file.endsWith(".ts")) suites.set(basename(file, ".ts"), await import(new URL(file, folder).href));
  }
  return suites;
}

function describeCommand(suites: Map<string, Suite>): Command {
  const list = [...suites].map(([name, suite]) => `  ${name.padEnd(16)}${suite.summary}`);
  const command = new Command("npm run bench --")
    .argument("[suite...]", "the suites to run; all by default")
    .option("--only <text>", "run only the cases whose name contains this")
    .addHelpText("after", `\nSuites:\n${list.join("\n")}`);
  const peers: Record<string, string> = Object.assign({}, ...[...suites.values()].map((suite) => suite.peers));
  for (const [name, usage] of Object.entries(peers)) command.option(`--${name} <command>`, usage);
  return command;
}

async function runSuite(suite: Suite, command: Command): Promise<void> {
  const given = (name: string): string | undefined =>
    command.getOptionValue(command.options.find((option) => option.name() === name)!.attributeName());
  const scratch = mkdtempSync(join(tmpdir(), "timbrel-bench-"));
  try {
    await suite.run({
      peers: Object.fromEntries(Object.keys(suite.peers ?? {}).map((name) => [name, given(name)])),
      scratch,
      wants: (name) => name.includes(given("only") ?? ""),
      goal(description, measured, met) {
        console.log(`${met ? "met   " : "MISSED"}  ${description}: ${measured}`);
        if (!met) process.exitCode = 1;
      },
    });
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const suites = await loadSuites();
const command = describeCommand(suites).parse();
const names = command.args.length > 0 ? command.args : [...suites.keys()];
const unknown = names.find((name) => !suites.has(name));
if (unknown) command.error(`no suite "${unknown}"; there are ${[...suites.keys()].join(", ")}`, { exitCode: 2 });

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model}`);
for (const name of names) {
  console.log(`\n${name}: ${suites.get(name)!.summary}`);
  await runSuite(suites.get(name)!, command);
}
