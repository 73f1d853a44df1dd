import { NotePlayer } from "../note.ts";
import { Random } from "../random.ts";
import { removalsOf } from "../variation/removals.ts";
import { copyUnits } from "../variation/stack.ts";
import { changeStructure } from "../variation/vary.ts";
import { errorGuide } from "./error-guide.ts";
import { explore } from "./explore.ts";
import { type Candidate, type Judge, type Scored, UNIT_COST } from "./judge.ts";
import { adapt, refine, straighten } from "./refine.ts";
import { type Bench, Trial } from "./trial.ts";

/** A piece of the search that one thread does by itself. It is plain data. */
export interface Job {
  /** To score a candidate as it is, to fit its knobs, to change its structure too, or to drop what it does not need. */
  kind: "score" | "fit" | "grow" | "prune";
  candidate: Candidate;
  seed: number;
  evaluations: number;
  /** As `Date.now()` counts. */
  deadline: number;
  maxUnits: number;
}

export interface JobResult {
  best: Scored;
  evaluations: number;
}

const EXPLORED_PER_KNOB = 2;
/** By what share of its distance a new structure may lag before its first step, and before its second. */
const CATCHABLE = [0.25, 0.02];

/** The best trial of a job so far. A trial that seems better on the job's few frames must be so on all of them. */
class Climb {
  trial: Trial;
  best: Scored;
  readonly #maxUnits: number;

  constructor(bench: Bench, { candidate, maxUnits }: Job) {
    this.trial = new Trial(bench, { ...candidate, units: copyUnits(candidate.units) });
    this.best = "cost" in candidate ? (candidate as Scored) : this.trial.score();
    this.#maxUnits = maxUnits;
  }

  /** By how much a trial seems better than the current one. */
  lead({ distance, units }: Trial): number {
    return this.trial.distance - distance + UNIT_COST * (this.trial.units.length - units.length);
  }

  offer(trial: Trial): boolean {
    const scored = trial.score(this.best.cost);
    if (!(scored.cost < this.best.cost)) return false;
    [this.trial, this.best] = [trial, scored];
    return true;
  }

  polish(steps: number): void {
    const before = this.trial.distance;
    refine(this.trial, steps, 0.015);
    straighten(this.trial);
    if (this.trial.distance < before) this.offer(this.trial);
  }

  /** Adds or swaps a part. A full instrument first gives up the part that it misses least of a few. */
  tryChange(): void {
    const { bench } = this.trial;
    const isFull = this.trial.units.length + bench.random.between(0, 6) > this.#maxUnits + 1;
    const parent = (isFull && this.#leanest(3)) || this.trial;
    const change = changeStructure(parent.units, bench.random, errorGuide(parent), this.#maxUnits);
    if (!change) return;
    const child = parent.branch(change.units, change.origins);
    const unsettled = child.knobs.filter(({ unit }) => change.unsettled.includes(unit!));
    if (this.lead(child) < 0) explore(child, unsettled, 1, EXPLORED_PER_KNOB * unsettled.length);
    this.#pursue(child, unsettled);
  }

  /** Shakes a few neighbouring units out of their minimum. */
  tryShake(): void {
    const { units, bench } = this.trial;
    const child = this.trial.branch(copyUnits(units), [...units.keys()]);
    const first = Math.floor(bench.random.between(0, child.knobs.length - 3));
    const knobs = child.knobs.slice(Math.max(first, 0), first + 7);
    explore(child, knobs, 2, 60);
    if (this.lead(child) > 0) this.#pursue(child, knobs);
  }

  tryRemoval(): void {
    const child = this.#leanest(3);
    if (!child) return;
    adapt(child, []);
    if (this.lead(child) > 0) this.offer(child);
  }

  /** Drops parts until each that is left earns its place. */
  prune(): void {
    const { bench } = this.trial;
    for (let next = 0, failures = 0; !bench.isSpent(); ) {
      const rests = removalsOf(this.trial.units);
      if (failures >= rests.length) return;
      const child = this.#without(rests[next % rests.length]!);
      if (this.lead(child) > -0.3 && this.lead(child) < 0 && child.slopes.size > 0) adapt(child, []);
      if (this.lead(child) > -UNIT_COST && this.offer(child)) failures = 0;
      else [next, failures] = [next + 1, failures + 1];
    }
  }

  #pursue(child: Trial, unsettled: Trial["knobs"]): void {
    // Each step costs renders, so a child goes on only while it could still catch up.
    for (const margin of CATCHABLE) {
      if (!(this.lead(child) > -margin * child.distance)) return;
      adapt(child, unsettled);
    }
    if (!(this.lead(child) > 0)) return;
    refine(child, 2, 0.02);
    if (this.lead(child) > 0) this.offer(child);
  }

  #without(rest: Trial["units"]): Trial {
    return this.trial.branch(
      copyUnits(rest),
      rest.map((unit) => this.trial.units.indexOf(unit)),
    );
  }

  #leanest(tries: number): Trial | undefined {
    const rests = this.trial.bench.random.shuffled(removalsOf(this.trial.units)).slice(0, tries);
    const children = rests.map((rest) => this.#without(rest)).filter(({ distance }) => Number.isFinite(distance));
    return children.sort((a, b) => this.lead(b) - this.lead(a))[0];
  }
}

function climbFor(job: Job, bench: Bench): Scored {
  const climb = new Climb(bench, job);
  if (job.kind === "fit") {
    climb.polish(4);
    explore(climb.trial, climb.trial.knobs, 0.6, job.evaluations / 4);
    climb.trial.slopes.clear();
    climb.polish(10);
    climb.offer(climb.trial);
  } else if (job.kind === "prune") {
    // First without slopes, which is quick, in case there is no time for more.
    climb.prune();
    climb.polish(3);
    climb.prune();
  } else {
    climb.polish(2);
    // A round that renders nothing must not go on for ever.
    for (let round = 0; round < job.evaluations && !bench.isSpent() && Number.isFinite(climb.trial.distance); round++) {
      const choice = bench.random.between(0, 1);
      if (choice < 0.1) climb.tryRemoval();
      else if (choice < 0.16) climb.tryShake();
      else climb.tryChange();
    }
  }
  return climb.best;
}

export function runJob(judge: Judge, job: Job): JobResult {
  const first = judge.evaluations;
  const used = (): number => judge.evaluations - first;
  if (job.kind === "score") {
    // Comparing with 0 leaves out the tuning, which fitting has yet to put right.
    return { best: judge.score(new NotePlayer(job.candidate.units), job.candidate, 0), evaluations: used() };
  }
  const random = new Random(job.seed);
  const isSpent = (): boolean => used() >= job.evaluations || Date.now() >= job.deadline;
  return { best: climbFor(job, { judge, sketch: judge.whole.sketch(random), random, isSpent }), evaluations: used() };
}
