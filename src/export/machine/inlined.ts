import { inline } from "../script/inline.ts";
import { parse } from "../script/parse.ts";
import { isBranch, NOTHING, namesIn, type Tree, transform } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import {
  byName,
  fillIn,
  type Program,
  pickInlined,
  STACK_HELPERS,
  STATE_CELLS,
  shareVariables,
  toolsFor,
} from "./code.ts";
import type { Dialect } from "./dialect.ts";
import type { Surroundings } from "./helpers.ts";
import type { Operation, Routing } from "./lower.ts";
import { needOf, needsOf } from "./needs.ts";
import { foldOperands, placeOperands } from "./operands.ts";
import { OPERATIONS } from "./operations.ts";
import { Ports } from "./ports.ts";
import { calledIn, forEachVoice } from "./straight.ts";

/** Follows the depth of the stack through code in the order that it runs, and gives each place a variable. */
class StackVariables {
  depth = 0;
  readonly #beneath = new Set<string>();
  readonly #cell: number;

  constructor({ cell }: Dialect) {
    this.#cell = cell;
  }

  #at(height: number): string {
    if (height > 0) return `stack${height}`;
    this.#beneath.add(`beneath${-height}`);
    return `beneath${-height}`;
  }

  replaceIn(code: Tree): Tree {
    return transform(code, (part) => {
      if (!isBranch(part)) return part;
      const [operator, a, b] = part as [string, Tree, Tree];
      if (operator === "push()") return ["=", this.#at(++this.depth), a];
      if (operator === "pop()") return this.#at(this.depth--);
      if (operator === "cells[]" && isBranch(a) && a[0] === "$under()")
        return this.#at(this.depth - (a[1] as number) / this.#cell);
      if (operator !== "+=" || a !== "$top") return part;
      this.depth -= (b as number) / this.#cell;
      return NOTHING;
    });
  }

  /** Each frame starts with zeros beneath the stack. */
  get clearing(): Tree {
    return ["{}", ...[...this.#beneath].map((name): Tree => ["=", name, 0])];
  }
}

/** Straight code in which each operation is written out for its own operands, and the stack is variables. */
export function buildInlined(routings: Routing[], around: Surroundings, dialect: Dialect, choose: Chooser): Program {
  const { cell } = dialect;
  const ports = new Ports(routings, dialect, 1);
  const needs = needsOf(routings);
  const { macros, helpers } = toolsFor(needs, around, dialect, choose, ["$under"]);
  const onTop = byName(helpers.filter(({ name }) => name === "top" || name === "setTop"));

  const sourceOf = (operation: Operation): Tree => {
    // All delays read one table, so they must agree on its format.
    const need = { ...needOf([operation]), lines: needs.get(operation.kind)!.lines };
    const source = foldOperands(inline(parse(OPERATIONS[operation.kind]({ need, dialect, choose })), macros), need);
    const passes = (operation.stereo ? [cell, 0] : [0]).map((side) =>
      fillIn(inline(source, onTop), { CELL: cell, SIDE: side, PAIR: operation.stereo ? cell : 0 }),
    );
    return ["{}", ...passes];
  };
  const sources = new Map(routings.flatMap(({ operations }) => operations.map((each) => [each, sourceOf(each)])));
  const others = helpers.filter(({ name }) => !STACK_HELPERS.includes(name));
  const inlined = byName(pickInlined(others, ["{}", ...sources.values()], dialect, choose));

  const writeVoice = (operations: Operation[]): Tree => {
    let free = ports.cells;
    const withState = (pass: Tree): Tree => {
      const state: Tree = ["+", "$voice", free * cell];
      if (namesIn(pass).includes("$state")) free += STATE_CELLS;
      return fillIn(inline(pass, inlined), { $state: state });
    };
    const write = (operation: Operation): Tree => {
      const passes = (sources.get(operation) as Tree[]).slice(1).map(withState);
      const placed = placeOperands(["{}", ...passes], (token) => ports.read(operation, token.slice(1)));
      const code = shareVariables(placed, (names) => choose.order(`variables of ${operation.kind}`, names));
      return ["{}", ["remark", operation.kind], code];
    };
    return ["{}", ...operations.map(write)];
  };

  const stack = new StackVariables(dialect);
  const pieces = routings.flatMap(({ voices, operations }) => {
    const [code, before] = [writeVoice(operations), stack.depth];
    if (voices === 0) return [];
    const first = stack.replaceIn(code);
    if (stack.depth === before) return [{ voices, code: first }];
    // Each of these voices finds the stack at another depth.
    return Array.from({ length: voices }, (_, voice) => ({ voices: 1, code: voice ? stack.replaceIn(code) : first }));
  });
  const { frame, routines } = ports.link(["{}", stack.clearing, forEachVoice(pieces, needs.has("delay"), choose)]);
  return {
    frame,
    routines: [...calledIn(frame, others), ...routines],
    registers: {},
    entries: [],
    portCells: ports.cells,
  };
}
