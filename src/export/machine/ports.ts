import { inline } from "../script/inline.ts";
import type { Routine, Tree } from "../script/tree.ts";
import { byName, countCalls, fillIn } from "./code.ts";
import type { Dialect } from "./dialect.ts";
import { routine } from "./helpers.ts";
import type { Operation, Routing } from "./lower.ts";

/** Straight code has ports only for the knobs that a send reaches. They follow the note in a voice's memory. */
export class Ports {
  /** With the note, and a last one for sends whose target has no effect. */
  readonly cells: number;
  readonly #places = new Map<Operation, Map<string, number>>();
  readonly #dialect: Dialect;
  readonly #full: number;

  /** Also gives each send its `offset`. `full` is the number that `read` gives for a knob at 128. */
  constructor(routings: Routing[], dialect: Dialect, full: number) {
    this.#dialect = dialect;
    this.#full = full;
    let spare = 1;
    for (const { operations } of routings) {
      let next = 1;
      for (const each of operations) this.#places.set(each, new Map([...each.modulated].map((name) => [name, next++])));
      spare = Math.max(spare, next);
    }
    for (const { target, operands } of routings.flatMap(({ operations }) => operations)) {
      if (target) operands.offset = this.#places.get(target.operation)?.get(target.name) ?? spare;
    }
    this.cells = spare + 1;
  }

  /** Code for a knob with what was sent to it. It empties the port, so it must run once. */
  read(operation: Operation, name: string): Tree {
    const place = this.#places.get(operation)!.get(name);
    const knob = ((operation.operands[name] ?? 0) * this.#full) / 128;
    return place === undefined ? knob : ["+", ["port()", place * this.#dialect.cell], knob];
  }

  /** Supplies the routine that `read` calls, or writes it out if there is one call. */
  link(frame: Tree): { frame: Tree; routines: Routine[] } {
    const port = routine("port($place)", "sent = cells[$voice + $place], cells[$voice + $place] = 0, sent * FULL");
    port.body = fillIn(port.body, { FULL: this.#full });
    if (countCalls(frame, "port") > 1) return { frame, routines: [port] };
    return { frame: inline(frame, byName([port])), routines: [] };
  }
}
