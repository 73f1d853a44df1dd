import { inline } from "../script/inline.ts";
import { parse } from "../script/parse.ts";
import { namesIn, type Routine, type Tree } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import {
  byName,
  fillIn,
  type Program,
  pickInlined,
  STATE_CELLS,
  shareVariables,
  specialise,
  toolsFor,
} from "./code.ts";
import type { Dialect } from "./dialect.ts";
import type { Surroundings } from "./helpers.ts";
import type { Operation, Routing } from "./lower.ts";
import { type Need, needsOf } from "./needs.ts";
import { foldOperands, operandsIn, placeOperands } from "./operands.ts";
import { type Kind, OPERATIONS } from "./operations.ts";
import { Ports } from "./ports.ts";
import { calledIn, forEachVoice } from "./straight.ts";

/** An operation's code for all its channels. The loop leaves `$side` at 0, where mono operations need it. */
function withPasses(code: Tree, { stereo }: Need): Tree {
  const pass = `${namesIn(code).includes("$state") ? `$state -= ${STATE_CELLS} * CELL;` : ""} BODY;`;
  const passes = stereo ? `repeat ($side = PAIR + CELL; $side; ) { $side -= CELL; ${pass} }` : pass;
  return fillIn(parse(passes), { BODY: code });
}

/** A routine that takes an operation's operands as they are in the song, and a function that writes a call of it. */
function asRoutine(kind: Kind, code: Tree, need: Need, ports: Ports, { cell }: Dialect, choose: Chooser) {
  const isMixed = need.mono && need.stereo;
  const tokens = choose.order(`operands of ${kind}`, [...operandsIn(code), ...(isMixed ? ["$pair"] : [])]);
  const parameterFor = (token: string): string =>
    token === "$pair" ? token : `${need.isModulated(token.slice(1)) ? "" : "$"}${token.slice(1)}_`;
  const use = (token: string): Tree => (token[0] === "@" ? ["/", parameterFor(token), 128] : parameterFor(token));
  const body = fillIn(code, Object.fromEntries(tokens.map((token) => [token, use(token)])));
  const routine: Routine = { name: `run_${kind}`, parameters: tokens.map(parameterFor), body, returns: false };
  const call = (operation: Operation): Tree => [
    `${routine.name}()`,
    ...tokens.map((token) =>
      token === "$pair" ? Number(operation.stereo) * cell : ports.read(operation, token.slice(1)),
    ),
  ];
  return { routine, call };
}

/** Straight code in which each operation is a call with constant operands. A kind that runs once is written in place. */
export function buildCalls(routings: Routing[], around: Surroundings, dialect: Dialect, choose: Chooser): Program {
  const ports = new Ports(routings, dialect, 128);
  const needs = needsOf(routings);
  const { macros, helpers } = toolsFor(needs, around, dialect, choose);
  const sources = [...needs].map(([kind, need]) =>
    foldOperands(inline(parse(OPERATIONS[kind]({ need, dialect, choose })), macros), need),
  );
  const inlined = byName(pickInlined(helpers, ["{}", ...sources], dialect, choose));
  const all = routings.flatMap(({ operations }) => operations);
  const routines: Routine[] = [];
  const writers = new Map<Kind, (operation: Operation) => Tree>();
  for (const [index, [kind, need]] of [...needs].entries()) {
    const code = specialise(withPasses(inline(sources[index]!, inlined), need), need, dialect);
    if (all.filter((each) => each.kind === kind).length > 1) {
      const { routine, call } = asRoutine(kind, code, need, ports, dialect, choose);
      routines.push(routine);
      writers.set(kind, call);
    } else {
      writers.set(kind, (operation) => {
        const placed = placeOperands(code, (token) => ["/", ports.read(operation, token.slice(1)), 128]);
        return shareVariables(placed, (names) => choose.order(`variables of ${kind}`, names));
      });
    }
  }

  const start = parse(sources.some((source) => namesIn(source).includes("$state")) ? "$state = $voice + HELD" : "");
  const voices = routings.map(({ voices, operations }) => ({
    voices,
    code: ["{}", start, ...operations.map((operation) => writers.get(operation.kind)!(operation))] as Tree,
  }));
  const linked = ports.link(forEachVoice(voices, needs.has("delay"), choose));
  const channels = { mono: true, stereo: all.some(({ stereo }) => stereo) };
  const called = calledIn(["{}", linked.frame, ...routines.map(({ body }) => body)], helpers).map((each) => ({
    ...each,
    body: specialise(each.body, channels, dialect),
  }));
  return {
    frame: linked.frame,
    routines: [...called, ...linked.routines, ...routines],
    registers: called.some(({ body }) => namesIn(body).includes("$side")) ? { $side: 0 } : {},
    entries: [],
    portCells: ports.cells,
  };
}
