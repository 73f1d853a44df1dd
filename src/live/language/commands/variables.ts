import type { CommandMap } from "../dictionary.ts";
import { LIVE_LIMITS } from "../limits.ts";
import type { Command, Process } from "../process.ts";

function access(verb: string, process: Process, name: string): void {
  const { context, stack } = process;
  if (verb === "get") {
    stack.push(context.get(name));
    return;
  }
  const scope = verb === "set" ? context.owner(name) : context;
  if (scope.size >= LIVE_LIMITS.values && scope.get(name) === undefined) {
    process.scheduler.endRunaway(process, `a scope grew past ${LIVE_LIMITS.values} variables`);
  } else scope.let(name, stack.pop());
}

/** `@let-x`, `@set-x` and `@get-x`. */
export function findVariableCommand(command: string): Command | undefined {
  const [, verb, name] = /^@([lsg]et)-(.+)$/s.exec(command) ?? [];
  return verb ? (process) => access(verb, process, name!) : undefined;
}

const byName =
  (verb: string): Command =>
  (process) => {
    const name = process.stack.pop();
    if (typeof name === "string") return access(verb, process, name);
    process.reject(`@${verb}`, "a name before it", name);
    // The stack ends as deep as it would have.
    if (verb === "get") process.stack.push(undefined);
    else process.stack.pop();
  };

export const variableCommands = (): CommandMap => ({
  "@let": byName("let"),
  "@set": byName("set"),
  "@get": byName("get"),
});
