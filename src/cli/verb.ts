import type { Command } from "commander";

/** What a file in `verbs/` exports as `define`: it adds the verb's arguments, options and action to its command. */
export type DefineVerb = (command: Command) => void;

/** The command line makes no sense. Exits with 2, where any other error exits with 1. */
export class UsageError extends Error {}
