import { WAVES } from "../../song/units.ts";
import { readDigits } from "./dialect.ts";
import { isAlways } from "./needs.ts";
import type { Context } from "./operations.ts";

/** Pitches are counted from here, note 81 at transpose 64, because a small exponent loses the least to rounding. */
const MIDDLE_PITCH = 64 + 81;
/** Frames per cycle at that pitch. */
const PERIOD = 2 ** (-81 / 12) / 9.2696138e-5;
/** Engines work out `exp` several times faster than a power of 2. */
const SEMITONES_PER_E = 12 / Math.LN2;
/** The note at which an oscillator is as slow as an LFO. */
const LFO_NOTE = Number((12 * Math.log2(3.8e-5 / 9.2696138e-5)).toFixed(4));

function sampleWave({ dialect, need }: Context): string {
  const address = `SAMPLES + (#start + $word) * 2`;
  const word = `(${readDigits(address, 2, { ...dialect, radix: 256 })} - 32768) / 32767`;
  const runsBack = need.isModulated("phase") || need.isModulated("frequency");
  return `(
    $word = round(position * 84.28074964676522) + LEAD_IN,
    $word = $word < #loopStart ? $word : #loopStart + ($word - #loopStart) % #loopLength,
    ${runsBack ? `#start + $word < 0 ? 0 : ${word}` : word}
  )`;
}

function waveOf(context: Context): string {
  const { need, choose } = context;
  const waves: Record<number, () => string> = {
    [WAVES.sine]: () =>
      isAlways(need, "color", 128) ? "sin(cycle * 6.283185)" : "(cycle < @color ? sin(cycle / @color * 6.283185) : 0)",
    [WAVES.trisaw]: () =>
      choose.pick("trisaw", [
        "((cycle < @color ? cycle / @color : (1 - cycle) / (1 - @color)) * 2 - 1)",
        "((cycle < @color ? cycle / @color : (cycle - 1) / (@color - 1)) * 2 - 1)",
      ]),
    [WAVES.pulse]: () => "(cycle < @color ? 1 : -1)",
    [WAVES.gate]: () => `(
      $step = round(cycle * 16),
      cells[$state + 4 * CELL] += ((#steps >> $step % 16 & 1) - cells[$state + 4 * CELL]) / 256
    )`,
    [WAVES.sample]: () => sampleWave(context),
  };
  // In rising order, each test has only to tell a wave from the later ones.
  const [last, ...others] = need.values("wave").toSorted((a, b) => b - a);
  const test = (rest: string, wave: number): string =>
    wave === 0 ? `#wave ? ${rest} : ${waves[wave]!()}` : `#wave < ${wave + 1} ? ${waves[wave]!()} : ${rest}`;
  return others.reduce(test, waves[last!]!());
}

export function oscillator(context: Context): string {
  const { need, dialect, choose } = context;
  const hasSamples = need.values("wave").includes(WAVES.sample);
  const hasUnison = !isAlways(need, "unison", 0);

  const copy = hasUnison ? "$copy" : "0";
  const phase = `cells[$state + ${copy} * CELL]`;
  const detune = choose.pick("detune", [
    "(SIDE < PAIR ? -1 : 1) * (@detune * 2 - 1)",
    "(@detune - 0.5) * (SIDE < PAIR ? -2 : 2)",
  ]);
  const pitch = `@transpose * 128 + ${hasUnison ? "spread" : detune} + (#lfo ? ${LFO_NOTE} : cells[$voice])`;
  const stepped = `${phase} + exp((${pitch} - ${MIDDLE_PITCH}) / ${SEMITONES_PER_E}) / ${PERIOD} + @frequency`;
  const offset = `@phase + (${copy} + ${dialect.isWasm ? "(SIDE < PAIR ? #unison : 0)" : "(SIDE < PAIR) * #unison"}) / 12`;
  const advance = hasSamples
    ? `position = ${stepped}, ${phase} = #wave > ${WAVES.gate} ? position : wrap(position),
       cycle = wrap(position += ${offset})`
    : choose.flag("leave the stored phase to wrap")
      ? `${phase} = wrap(${stepped}), cycle = wrap(${phase} + ${offset})`
      : `cycle = wrap((${phase} = wrap(${stepped})) + ${offset})`;
  const signal = isAlways(need, "shape", 64) ? `(${waveOf(context)})` : `bend(${waveOf(context)}, @shape)`;
  if (!hasUnison) return `${advance}; push(${signal} * @gain)`;
  return `
    spread = ${detune};
    sum = 0;
    repeat ($copy = 0; $copy <= #unison; $copy++) {
      ${advance};
      sum += ${signal};
      spread /= -2;
    }
    push(sum * @gain)`;
}
