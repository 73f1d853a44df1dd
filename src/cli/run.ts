import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { UsageError } from "./verb.ts";
import { VERBS } from "./verb-list.ts";

function packageVersion(): string {
  return JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8")).version;
}

async function buildProgram(args: readonly string[]): Promise<Command> {
  const program = new Command("timbrel")
    .description("A synthesizer for tiny music.")
    .version(packageVersion())
    .enablePositionalOptions()
    .exitOverride();
  const wanted = args[0] === "help" ? args[1] : args[0];
  for (const [name, verb] of Object.entries(VERBS)) {
    const command = program.command(name).summary(verb.summary);
    if (name === wanted) (await verb.load()).define(command);
  }
  return program;
}

/** As in `timbrel … | head`: the reader has what it wanted. */
function isClosedPipe(error: unknown): boolean {
  return (
    error instanceof Error && (error.name === "ClosedPipeError" || (error as NodeJS.ErrnoException).code === "EPIPE")
  );
}

function reportFailure(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (isClosedPipe(error)) return Number(process.exitCode ?? 0);
  if (process.env.TIMBREL_DEBUG) console.error(error);
  else console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  return error instanceof UsageError ? 2 : 1;
}

/** Runs the command line and sets the exit code. */
export async function run(args: readonly string[]): Promise<void> {
  // Errors of streams and workers arrive outside any `try`.
  process.on("uncaughtException", (error) => process.exit(reportFailure(error)));
  try {
    await (await buildProgram(args)).parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}
