// Levenberg–Marquardt steps on the cells of the spectrograms. Thousands of cells tell far more of a knob than the one
// distance does, so a few renders per knob reach a minimum that CMA-ES would need hundreds for.

import { type Knob, settingAt } from "../variation/knobs.ts";
import { cholesky, dot, solveLower } from "./linear.ts";
import type { Trial } from "./trial.ts";

/** How far a knob is turned to find its slope, in positions. */
const NUDGE = 0.3;
/** Errors are weighted by their inverse, which turns least squares into least absolute values. Smaller ones count as this. */
const LEAST_ERROR_DB = 1.5;
const DAMPINGS = [0.01, 0.06, 0.4, 3];
/** A knob that has moved this many positions has another slope by now. */
const STALE_AFTER = 0.25;

function measureSlope(trial: Trial, knob: Knob): void {
  const { value } = knob;
  const position = knob.positionOf(value);
  const direction = value >= knob.high || (value > knob.low && trial.bench.random.chance(0.5)) ? -1 : 1;
  const nudged = settingAt(knob, position + direction * NUDGE);
  const tried = nudged === value ? value + direction : nudged;
  const slope = new Float32Array(trial.errors.length);
  if (Number.isFinite(trial.attempt([knob], [tried], -Infinity))) {
    const { errors, attempted } = trial;
    const scale = 1 / (knob.positionOf(tried) - position);
    for (let cell = 0; cell < slope.length; cell++) slope[cell] = scale * (attempted[cell]! - errors[cell]!);
  }
  trial.slopes.set(knob, slope);
}

interface Model {
  knobs: Knob[];
  /** The lower triangle. */
  curvature: Float64Array;
  descent: Float64Array;
}

function modelOf({ knobs: all, slopes, errors, bench }: Trial): Model {
  const cells = new Int32Array(errors.length);
  const roots = new Float32Array(errors.length);
  let count = 0;
  for (let cell = 0; cell < errors.length; cell++) {
    if (errors[cell] === 0) continue;
    roots[count] = Math.sqrt(bench.sketch.weights[cell]! / Math.max(Math.abs(errors[cell]!), LEAST_ERROR_DB));
    cells[count++] = cell;
  }
  const weigh = (values: Float32Array): Float32Array => {
    const weighted = new Float32Array(count);
    for (let at = 0; at < count; at++) weighted[at] = roots[at]! * values[cells[at]!]!;
    return weighted;
  };
  const coarseness = (knob: Knob, column: Float32Array): number => {
    const isAtEnd = knob.value <= knob.low || knob.value >= knob.high;
    return (
      (isAtEnd ? 1e3 : 0) + dot(column, column) * (knob.positionOf(knob.value + 1) - knob.positionOf(knob.value)) ** 2
    );
  };
  const columns = all
    .filter((knob) => slopes.has(knob))
    .map((knob) => ({ knob, column: weigh(slopes.get(knob)!) }))
    .filter(({ column }) => dot(column, column) > 1e-5)
    .map((each) => ({ ...each, rank: coarseness(each.knob, each.column) }))
    .sort((a, b) => a.rank - b.rank);
  const size = columns.length;
  const curvature = new Float64Array(size * size);
  for (const [row, { column }] of columns.entries()) {
    for (let other = 0; other <= row; other++) curvature[row * size + other] = dot(column, columns[other]!.column);
  }
  const weighted = weigh(errors);
  return {
    knobs: columns.map(({ knob }) => knob),
    curvature,
    descent: Float64Array.from(columns, ({ column }) => -dot(column, weighted)),
  };
}

/** Each knob is rounded as soon as it is solved for, the coarsest first, so that the finer ones make up for it. */
function solve({ knobs, curvature, descent }: Model, damping: number, stretch: number): number[] {
  const size = knobs.length;
  const lower = cholesky(
    curvature.map((value, at) => (at % (size + 1) === 0 ? value + damping : value)),
    size,
  );
  const moves = solveLower(
    lower,
    descent.map((value) => stretch * value),
  );
  const values = new Array<number>(size);
  for (let row = size - 1; row >= 0; row--) {
    const knob = knobs[row]!;
    const position = knob.positionOf(knob.value);
    let rest = moves[row]!;
    for (let later = row + 1; later < size; later++) rest -= lower[later * size + row]! * moves[later]!;
    values[row] = settingAt(knob, position + rest / lower[row * size + row]!);
    moves[row] = knob.positionOf(values[row]!) - position;
  }
  return values;
}

/** Turns only the knob that promises most. Where one knob is at fault, a step of all would bend the others to hide it. */
function solveForOne({ knobs, curvature, descent }: Model): number[] {
  const moves = descent.map((value, at) => value / curvature[at * (knobs.length + 1)]!);
  const gains = moves.map((move, at) => move * descent[at]!);
  const best = gains.indexOf(Math.max(...gains));
  return knobs.map((knob, at) =>
    at === best ? settingAt(knob, knob.positionOf(knob.value) + moves[at]!) : knob.value,
  );
}

function step(trial: Trial): void {
  const model = modelOf(trial);
  // Reweighting makes steps too short, so each is stretched.
  const [lone, steps] = [solveForOne(model), DAMPINGS.map((damping) => solve(model, damping, 2))];
  const known = new Set([String(model.knobs.map(({ value }) => value))]);
  const start = trial.distance;
  for (const values of steps) {
    if (known.has(String(values)) || trial.bench.isSpent()) continue;
    known.add(String(values));
    const best = trial.distance;
    if (trial.attempt(model.knobs, values) >= best && best < start) break;
  }
  if (!known.has(String(lone))) trial.attempt(model.knobs, lone);
}

/** Takes up to `steps` steps, while each gains `leastGain` decibels. Slopes that the trial has are used again. */
export function refine(trial: Trial, steps: number, leastGain: number): void {
  for (let left = steps; left > 0 && Number.isFinite(trial.distance); left--) {
    for (const knob of trial.knobs) if (!trial.slopes.has(knob) && !trial.bench.isSpent()) measureSlope(trial, knob);
    if (trial.bench.isSpent()) return;
    const before = trial.distance;
    const positions = trial.knobs.map((knob) => knob.positionOf(knob.value));
    step(trial);
    for (const [at, knob] of trial.knobs.entries()) {
      if (Math.abs(knob.positionOf(knob.value) - positions[at]!) > STALE_AFTER) trial.slopes.delete(knob);
    }
    if (before - trial.distance < leastGain) return;
  }
}

/** One step on the slopes that are known, and those of `knobs`. It tells cheaply what a change of structure is worth. */
export function adapt(trial: Trial, knobs: readonly Knob[]): void {
  if (!Number.isFinite(trial.distance)) return;
  for (const knob of knobs) if (!trial.bench.isSpent()) measureSlope(trial, knob);
  step(trial);
}

/**
 * Tries each knob at its neutral value. A minimum there is often a cusp, which slopes lead around and not into. Where it
 * makes no difference, the neutral value is the easier to edit and to compress.
 */
export function straighten(trial: Trial): void {
  const isBent = ({ value, neutral = value }: Knob): boolean => neutral !== value;
  const tryNeutral = (knobs: Knob[]): void => {
    if (trial.bench.isSpent()) return;
    trial.attempt(
      knobs,
      knobs.map(({ neutral }) => neutral!),
      0.001,
    );
    for (const knob of knobs) if (!isBent(knob)) trial.slopes.delete(knob);
  };
  for (const unit of trial.units) {
    // One knob may be making up for another, as a phase does for a pitch.
    const bent = trial.knobs.filter((knob) => knob.unit === unit && isBent(knob));
    if (bent.length > 1) tryNeutral(bent);
    for (const knob of bent.filter(isBent)) tryNeutral([knob]);
  }
}
