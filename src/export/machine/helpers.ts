import { parse } from "../script/parse.ts";
import type { Routine } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import type { Dialect } from "./dialect.ts";
import type { Needs } from "./needs.ts";

/** `head` is as in `name(a, b)`. */
export function routine(head: string, body: string, returns = true): Routine {
  const [name, ...parameters] = head.match(/[$\w]+/g)!;
  return { name: name!, parameters, body: parse(body), returns };
}

/** What differs between a player and the library. */
export interface Surroundings {
  /** The address of the running delay line's sample, `$back` frames ago. */
  ring: string;
  /** Whether buses 2 to 7 are empty after each frame. They can then lie just ahead of the output, and move with it. */
  drainsBuses: boolean;
}

/** The bend is 0 / 0 only at the ends of its range. */
function mayDivideByZero(needs: Needs): boolean {
  const amounts = [
    ["oscillator", "shape"],
    ["noise", "shape"],
    ["distort", "drive"],
  ] as const;
  return amounts.some(([kind, name]) => {
    const need = needs.get(kind);
    return need && (need.isModulated(name) || need.values(name).some((value) => value === 0 || value >= 128));
  });
}

function bend(needs: Needs, { isWasm }: Dialect, choose: Chooser): string {
  const divisor = choose.pick("bend", [
    "(1 - amount + (amount * 2 - 1) * abs(signal))",
    "(abs(signal) * (amount * 2 - 1) + 1 - amount)",
  ]);
  if (!mayDivideByZero(needs)) return `signal * amount / ${divisor}`;
  return isWasm
    ? `divisor = ${divisor}, divisor != 0 ? signal * amount / divisor : 0`
    : `signal * amount / ${divisor} || 0`;
}

function knob(needs: Needs, { isWasm }: Dialect): string {
  if (!needs.has("send")) return "$next() / 128";
  const port = "cells[$voice + $at * CELL]";
  // Both passes of a stereo operation read the port, so only the last clears it.
  return `sent = ${port}, ${isWasm ? `SIDE || (${port} = 0)` : `${port} *= SIDE`}, $next() / 128 + sent`;
}

/** Routines that a player may either call or have written out. The stack grows downwards. */
export function helpersFor(needs: Needs, dialect: Dialect, choose: Chooser): Routine[] {
  const { isWasm } = dialect;
  return [
    routine("$next()", "bytes[$code + $at++]"),
    routine("knob()", knob(needs, dialect)),
    routine("bend(signal, amount)", bend(needs, dialect, choose)),
    routine("rate(value)", `exp(value * ${-24 * Math.LN2})`),
    routine("wrap(phase)", "phase - floor(phase)"),
    routine("top()", "cells[$under(SIDE)]"),
    routine("setTop(signal)", "cells[$under(SIDE)] = signal", false),
    routine("push(signal)", isWasm ? "cells[$top] = signal, $top -= CELL" : "cells[$top -= 1] = signal", false),
    routine("pop()", isWasm ? "cells[$top += CELL]" : "cells[$top++]"),
  ];
}

/** Routines that are always written out. */
export function macrosFor({ isWasm }: Dialect, { ring, drainsBuses }: Surroundings): Routine[] {
  return [
    routine("$under($depth)", isWasm ? "$top + $depth + CELL" : "$top + $depth"),
    routine("scaleTop(factor)", isWasm ? "setTop(top() * factor)" : "cells[$under(SIDE)] *= factor"),
    routine("$ring($back)", ring),
    routine("$mainBus($channel)", "$output + $channel"),
    routine("$auxBus($channel)", drainsBuses ? "$output + $channel" : "$channel"),
    routine("$busAt($channel)", drainsBuses ? "$output + $channel" : "$channel + ($channel < 2 * CELL) * $output"),
  ];
}
