import { type CommandMap, spellings } from "../dictionary.ts";
import type { Command, Process } from "../process.ts";
import type { Scope } from "../scope.ts";

export type Play = (process: Process, instrument: unknown, scope: Scope) => void;

export const BUILT_IN_NAMES = ["kick", "snare", "hat", "conga", "tom", "clave", "pluck", "bass"] as const;

/** `@NAME-note`, whose values hold for the one note. */
export function noteCommand(play: Play, instrument: string, takesFreq: boolean): Command {
  const command = `@${instrument}-note`;
  return (process) => {
    const scope = process.context.child();
    for (const name of takesFreq ? ["amp", "freq"] : ["amp"]) {
      const value = process.popNumber(command);
      if (Number.isNaN(value)) return;
      scope.let(name, value);
    }
    play(process, instrument, scope);
  };
}

export function noteCommands(play: Play): CommandMap {
  const forms = BUILT_IN_NAMES.map((name) => [`@${name}-note`, noteCommand(play, name, /pluck|bass/.test(name))]);
  return spellings({
    ...Object.fromEntries(forms),
    "@play @note": (process: Process) => play(process, process.context.get("voice"), process.context),
    "@play-note @note-params": (process: Process) => {
      const fields = process.stack.pop() as { inst?: unknown } | undefined;
      if (!fields || typeof fields !== "object" || Array.isArray(fields)) {
        return process.reject("@play-note", "an object before it", fields);
      }
      const scope = process.context.child(fields);
      play(process, fields.inst ?? scope.get("voice"), scope);
    },
  });
}
