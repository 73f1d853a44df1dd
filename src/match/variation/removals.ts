import type { Unit } from "../../song/types.ts";
import { isStereo, parameterOf } from "../../song/units.ts";
import { type Gap, gapsOf, isOutput } from "./stack.ts";

/** The first operand of the sum or product at `index`, and that unit. */
function firstOperand(units: readonly Unit[], gaps: readonly Gap[], index: number): Unit[] {
  const { depth } = gaps[index + 1]!;
  const end = gaps.findLastIndex((gap) => gap.index < index && gap.depth <= depth);
  const start = gaps.findLastIndex((gap) => gap.index < end && gap.depth < depth - Number(isStereo(units[index]!)));
  return start < 0 ? [] : [...units.slice(start, end), units[index]!];
}

/** The shortest run from `index` on that leaves the stack as deep as it was. */
function runFrom(units: readonly Unit[], gaps: readonly Gap[], index: number): Unit[] {
  const { depth } = gaps[index]!;
  const end = gaps.find((gap) => gap.index > index && gap.depth <= depth);
  return end?.depth === depth ? units.slice(index, end.index) : [];
}

/** Drops the sends that reach nothing, and whatever only fed them. Units that stay are the same objects. */
export function withoutLooseEnds(units: readonly Unit[]): Unit[] {
  const reaches = (unit: Unit): boolean =>
    unit.type === "send" && units.some(({ id }) => id && id === parameterOf(unit, "target"));
  const index = units.findIndex((unit) => unit.type === "send" && !reaches(unit));
  const gaps = gapsOf(units);
  if (index < 0 || !gaps) return [...units];
  const { depth } = gaps[index + 1]!;
  if (depth === gaps[index]!.depth) return withoutLooseEnds(units.toSpliced(index, 1));
  const start = gaps.findLastIndex((gap) => gap.index < index && gap.depth <= depth);
  const feeders = units.slice(start, index);
  if (gaps[start]!.depth === depth && !feeders.some((unit) => reaches(unit) || isOutput(unit))) {
    return withoutLooseEnds(units.toSpliced(start, index + 1 - start));
  }
  const last = feeders.at(-1)!;
  const stereo = parameterOf(units[index]!, "stereo");
  if (reaches(last) && parameterOf(last, "sendpop") === 0 && parameterOf(last, "stereo") === stereo) {
    return withoutLooseEnds(units.toSpliced(index - 1, 2, { ...last, parameters: { ...last.parameters, sendpop: 1 } }));
  }
  return withoutLooseEnds(units.with(index, { type: "pop", parameters: { stereo } }));
}

/** Each way to take one part out and leave a working instrument: an effect, a layer, a modulator or a factor. */
export function removalsOf(units: readonly Unit[]): Unit[][] {
  const gaps = gapsOf(units) ?? [];
  if (gaps.length === 0) return [];
  const parts = units.flatMap(({ type }, index) =>
    type === "addp" || type === "mulp" ? [firstOperand(units, gaps, index)] : [runFrom(units, gaps, index)],
  );
  return parts
    .filter((part) => part.length > 0 && !part.some(isOutput))
    .map((part) => withoutLooseEnds(units.filter((unit) => !part.includes(unit))))
    .filter((rest) => gapsOf(rest));
}

/** The same instrument with one channel up to its output, which halves the work. Nothing if that does not add up. */
export function inMono(units: readonly Unit[]): Unit[] | undefined {
  const last = units.at(-1);
  if (!last || !isOutput(last) || !isStereo(last)) return undefined;
  const widens = (unit: Unit, next: Unit): boolean =>
    unit.type === "pan" || (unit.type === "push" && !isStereo(unit) && isStereo(next));
  const body = units
    .slice(0, -1)
    .filter((unit, index) => !widens(unit, units[index + 1]!))
    .map((unit): Unit => {
      const varargs = isStereo(unit) ? unit.varargs?.slice(0, unit.varargs.length / 2) : unit.varargs;
      return { ...unit, parameters: { ...unit.parameters, stereo: 0 }, ...(varargs && { varargs }) };
    });
  const mono = [...body, { type: "pan", parameters: { stereo: 0, panning: 64 } }, last];
  return gapsOf(mono) && mono;
}
