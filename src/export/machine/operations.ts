import type { UnitType } from "../../song/units.ts";
import type { Chooser } from "../search.ts";
import { type Dialect, digitsOf, readDigits } from "./dialect.ts";
import { isAlways, type Need } from "./needs.ts";
import { oscillator } from "./oscillator.ts";

/** `widen` is a mono `pan`. */
export type Kind = UnitType | "widen";

export interface Context {
  need: Need;
  dialect: Dialect;
  choose: Chooser;
}

/** The table of delay lengths ends each channel's lines with a 0, so lengths are raised by 1 where one may be 0. */
export function lineFormat({ lines: [least, most] }: Need, dialect: Dialect): { bias: number; digits: number } {
  const bias = least === 0 ? 1 : 0;
  const digits = digitsOf(most + bias, dialect);
  return { bias, digits: dialect.radix === 256 ? (digits > 2 ? 4 : 2) : digits };
}

function delay({ need, dialect }: Context): string {
  const { bias, digits } = lineFormat(need, dialect);
  const index = dialect.isWasm ? `($line >> ${digits === 2 ? 1 : 0})` : `$line * ${digits}`;
  const isSteady = bias === 0 && isAlways(need, "delaytime", 0) && isAlways(need, "tracking", 0);
  const pitch = isAlways(need, "tracking", 0) ? "1" : `exp(cells[$voice] * @tracking / ${12 / Math.LN2})`;
  const back = isSteady
    ? "$length"
    : `($length = round(($length - ${bias} + @delaytime * 32767) / ${pitch}) - 1, ($length & 65535) + 1)`;
  // The cell of the end marker holds the state of the DC blocker.
  return `
    input = top();
    sum = input * @dry;
    for (; ($line += CELL, $length = ${readDigits(`TIMES + ${index}`, digits, dialect)}); ) {
      echo = cells[$ring(${back})];
      sum += echo;
      cells[$ring(0)] = (cells[$line] = (cells[$line] - echo) * @damp + echo) * @feedback + input * @pregain * @pregain;
    }
    sum += cells[$line];
    cells[$line] -= sum / 256;
    setTop(sum)`;
}

function filter(): string {
  const low = "cells[$state]";
  const band = "cells[$state + CELL]";
  return `
    cutoff = @frequency;
    cutoff *= cutoff;
    ${low} += ${band} * cutoff;
    high = top() - ${low} - ${band} * @resonance;
    ${band} += high * cutoff;
    setTop(${low} * #lowpass + ${band} * #bandpass + high * #highpass)`;
}

function envelope({ choose }: Context): string {
  const [level, peaks] = ["cells[$state]", "$state + CELL"];
  const decay = `max(${level} - rate(@decay), @sustain)`;
  const next = choose.pick("envelope", [
    `words[$voice + HELD] ? words[${peaks}] ? ${decay} : min(${level} + rate(@attack), 1) : max(${level} - rate(@release), 0)`,
    `words[$voice + HELD] ? words[${peaks}] ? ${decay} : min(rate(@attack) + ${level}, 1) : max(0, ${level} - rate(@release))`,
  ]);
  return `${level} = ${next}; cells[${peaks}] += ${level} == 1; push(${level} * @gain)`;
}

/** In stereo the second pass finds the signals one place deeper, under the gain that the first has pushed. */
const compressor = (): string => `
  power = cells[$under(PAIR - SIDE)];
  power *= power;
  if (PAIR) (other = cells[$under(PAIR - SIDE + CELL)], power += other * other);
  power -= cells[$state];
  cells[$state] += power * rate(power < 0 ? @release : @attack);
  power = @threshold * @threshold;
  push((cells[$state] > power ? (power / cells[$state]) ** (@ratio / 2) : 1) / @invgain)`;

const belleq = (): string => `
  omega = @frequency * @frequency * 2;
  alpha = sin(omega) * @bandwidth * 2;
  boost = exp((@gain - 0.5) * ${2 * Math.LN10});
  input = top();
  output = ((1 + alpha * boost) * input + cells[$state]) / (1 + alpha / boost);
  cells[$state] = (output - input) * sin(omega + 1.5707963) * 2 + cells[$state + CELL];
  cells[$state + CELL] = (1 - alpha * boost) * input - (1 - alpha / boost) * output;
  setTop(output)`;

const shaped = (need: Need, signal: string): string =>
  isAlways(need, "shape", 64) ? signal : `bend(${signal}, @shape)`;

const BELOW = "cells[$under(SIDE + PAIR + CELL)]";
/** Passes that pop take the left channel first. */
const POPPED = "PAIR - SIDE";

/**
 * The code of each operation, for one channel. A stereo operation runs twice: with SIDE = CELL for the right channel,
 * then with SIDE = 0 for the left. PAIR is CELL in stereo and 0 in mono. `@name` is a knob with its port, and `#name`
 * an integer operand. Each pass has the cells from `$state` on to itself.
 */
export const OPERATIONS: Readonly<Record<Kind, (context: Context) => string>> = {
  envelope,
  oscillator,
  noise: ({ need, dialect }) => {
    const next = dialect.isWasm ? "$seed * 16007" : "$seed * 16007 | 0";
    return `push(${shaped(need, `($seed = ${next}) / -2147483648`)} * @gain)`;
  },
  loadval: () => "push(@value * 2 - 1)",
  loadnote: () => "push(cells[$voice] / 64 - 1)",
  receive: () => "push(@value)",
  in: () => "$bus = $busAt(#channel * CELL + SIDE); push(cells[$bus]); cells[$bus] = 0",

  gain: () => "scaleTop(@gain)",
  invgain: () => "setTop(top() / @invgain)",
  dbgain: () => `scaleTop(exp((@decibels - 0.5) * ${4 * Math.LN10}))`,
  distort: () => "setTop(bend(top(), @drive))",
  clip: () => "setTop(max(min(top(), 1), -1))",
  crush: ({ dialect }) =>
    dialect.isWasm
      ? "step = rate(@resolution); setTop(copysign(round(abs(top()) / step) * step, top()))"
      : "step = rate(@resolution) * sign(top()); step && setTop(round(top() / step) * step)",
  hold: () => `
    cells[$state] -= @holdfreq * @holdfreq;
    if (cells[$state] <= 0) (cells[$state] += 1, cells[$state + CELL] = top());
    setTop(cells[$state + CELL])`,
  filter,
  belleq,
  delay,
  compressor,
  pan: () => "scaleTop(SIDE ? @panning : 1 - @panning)",
  widen: ({ need }) =>
    isAlways(need, "panning", 64)
      ? "signal = pop() / 2; push(signal); push(signal)"
      : "signal = pop(); push(signal * @panning); push(signal * (1 - @panning))",

  add: () => `setTop(top() + ${BELOW})`,
  mul: () => `scaleTop(${BELOW})`,
  addp: () => "cells[$under(PAIR + CELL)] += pop()",
  mulp: () => "cells[$under(PAIR + CELL)] *= pop()",
  push: () => "signal = cells[$under(PAIR)]; push(signal)",
  pop: () => "$top += CELL",
  xch: () => `signal = top(); setTop(${BELOW}); ${BELOW} = signal`,

  out: () => `cells[$mainBus(${POPPED})] += pop() * @gain`,
  outaux: () => `
    signal = pop();
    cells[$mainBus(${POPPED})] += signal * @outgain;
    cells[$auxBus(${POPPED} + 2 * CELL)] += signal * @auxgain`,
  aux: () => `$bus = $busAt(#channel * CELL + ${POPPED}); cells[$bus] += pop() * @gain`,
  send: ({ need, dialect }) => {
    const isLocal = isAlways(need, "voice", 0);
    const voice = dialect.isWasm ? "(#voice ? #voice * BLOCK : $voice)" : "(#voice * BLOCK || $voice)";
    const port = `${isLocal ? "$voice" : voice} + #offset * CELL`;
    const [prefix, target] = dialect.isWasm ? [`$port = ${port};`, "cells[$port]"] : ["", `cells[${port}]`];
    if (isAlways(need, "pops", 1)) return `${prefix} ${target} += pop() * (@amount * 2 - 1)`;
    return `${prefix} ${target} += top() * (@amount * 2 - 1); $top += #pops * CELL`;
  },
  speed: () => `
    cells[$state] += exp(pop() * ${(64 / 29) * Math.LN2}) - 1;
    $extra = round(cells[$state]);
    cells[$state] -= $extra;
    $tick += $extra`,
  sync: () => "if (!($output & 511 * CELL)) record(top())",
};
