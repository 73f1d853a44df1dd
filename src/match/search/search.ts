import { Random } from "../random.ts";
import type { Crew } from "./crew.ts";
import type { Job, JobResult } from "./jobs.ts";
import type { Candidate, Scored } from "./judge.ts";
import type { Seed } from "./seeds.ts";

export interface SearchOptions {
  seed: number;
  maxUnits: number;
  /** One or both of these are finite. */
  seconds: number;
  evaluations: number;
  signal: AbortSignal | undefined;
  onResult(): void;
}

type Task = Pick<Job, "kind" | "candidate" | "evaluations"> & { take(best: Scored): void };

/** The shares of the budget by which each phase ends. */
const [SCORED_BY, FITTED_BY, GROWN_BY] = [0.25, 0.45, 0.96];
const FIT_EVALUATIONS = 250;
const GROW_EVALUATIONS = 450;
const PURSUED: Record<Seed["family"], number> = { tone: 3, partials: 3, noise: 2, preset: 4, given: 2 };
const LEAST_PRUNING_MS = 500;
const MOST_LINES = 6;
/** One line is left after about this share of the growing. */
const NARROWED_BY = 0.75;

const byCost = (a: Scored, b: Scored): number => a.cost - b.cost || 0;

/** Scores all seeds, fits the nearest, and grows the best of those as rival lines, of which ever fewer go on. */
export class Search {
  best: Scored | undefined;
  evaluations = 0;
  readonly #crew: Crew;
  readonly #options: SearchOptions;
  readonly #random: Random;
  readonly #started = Date.now();
  /** How many jobs are under way at once. With a fixed number of evaluations it must not depend on the machine. */
  readonly #width: number;
  readonly #stopped: Promise<undefined>;
  /** The evaluations that jobs under way may use. */
  #promised = 0;

  constructor(crew: Crew, options: SearchOptions) {
    const { seed, evaluations, signal } = options;
    this.#crew = crew;
    this.#options = options;
    this.#random = new Random(seed);
    this.#width = this.#isRepeatable ? Math.min(Math.max(Math.floor(evaluations / 10_000), 2), 32) : crew.size;
    this.#stopped = new Promise((resolve) =>
      signal?.addEventListener("abort", () => resolve(undefined), { once: true }),
    );
  }

  get #isRepeatable(): boolean {
    return Number.isFinite(this.#options.evaluations);
  }

  /** From 0 to 1. */
  get done(): number {
    const { seconds, evaluations } = this.#options;
    return Math.min(Math.max((Date.now() - this.#started) / 1000 / seconds, this.evaluations / evaluations), 1);
  }

  async run(seeds: readonly Seed[]): Promise<void> {
    const scored: (Scored & Seed)[] = [];
    await this.#work(
      SCORED_BY,
      seeds.map(
        (seed): Task => ({
          kind: "score",
          candidate: seed,
          evaluations: 1,
          take: (best) => scored.push({ ...seed, ...best }),
        }),
      ),
    );
    // Those scores leave out the tuning, so they cannot be held against the later ones.
    if (this.best) this.best = { ...this.best, cost: Infinity };

    const nearest = scored.filter(({ cost }) => Number.isFinite(cost)).sort(byCost);
    const rankOf = (seed: Scored & Seed): number =>
      nearest.filter(({ family }) => family === seed.family).indexOf(seed);
    const pursued = nearest
      .filter((seed) => rankOf(seed) < PURSUED[seed.family] + Math.max(this.#width - 4, 0) / 4)
      .sort((a, b) => rankOf(a) - rankOf(b));
    const lines: Scored[] = [];
    const plain = ({ units, note, heldRows }: Candidate): Candidate => ({ units, note, heldRows });
    await this.#work(
      FITTED_BY,
      pursued.map(
        (seed): Task => ({
          kind: "fit",
          candidate: plain(seed),
          evaluations: FIT_EVALUATIONS,
          take: (best) => lines.push(best),
        }),
      ),
    );
    if (lines.length === 0) return;
    await this.#work(GROWN_BY, this.#growth(lines));
    await this.#work(1, [{ kind: "prune", candidate: this.best!, evaluations: 2 * GROW_EVALUATIONS, take: () => {} }]);
  }

  *#growth(fitted: Scored[]): Generator<Task> {
    const most = Math.max(MOST_LINES, this.#width);
    const lines = fitted.map((best) => ({ best, jobs: 0 }));
    const begun = this.done;
    for (;;) {
      const share = (this.done - begun) / (GROWN_BY - begun);
      lines.sort((a, b) => byCost(a.best, b.best)).splice(Math.max(Math.round(most ** (1 - share / NARROWED_BY)), 1));
      const line = lines.reduce((a, b) => (b.jobs < a.jobs ? b : a));
      line.jobs++;
      const take = (best: Scored): void => {
        if (best.cost < line.best.cost) line.best = best;
      };
      yield { kind: "grow", candidate: line.best, evaluations: GROW_EVALUATIONS, take };
    }
  }

  /** Starts tasks, at least one, until a share of the budget is gone, and waits for them. */
  async #work(until: number, tasks: Iterable<Task>): Promise<void> {
    const running: Promise<() => void>[] = [];
    const finishOne = async (): Promise<void> => {
      // Taking results in the order of their starts makes the search independent of timing.
      const next = this.#isRepeatable ? running[0]! : Promise.race(running);
      (await Promise.race([next, this.#stopped]))?.();
    };
    const isStopped = (): boolean => this.#options.signal?.aborted === true;
    for (const task of tasks) {
      if (isStopped()) break;
      const job = this.#jobFor(task);
      this.#promised += job.evaluations;
      const finished: Promise<() => void> = this.#crew.run(job).then((result) => () => {
        running.splice(running.indexOf(finished), 1);
        this.#promised -= job.evaluations;
        this.#take(task, result);
      });
      // A failure is met where the job is waited for, or not at all once the search has ended.
      finished.catch(() => {});
      running.push(finished);
      if (running.length >= this.#width * (task.kind === "score" ? 2 : 1)) await finishOne();
      if (this.done + this.#promised / this.#options.evaluations >= until) break;
    }
    while (running.length > 0 && !isStopped()) await finishOne();
  }

  #jobFor({ kind, candidate, evaluations }: Task): Job {
    const { maxUnits, seconds, evaluations: budget } = this.#options;
    const isLast = kind === "prune";
    const share = isLast ? 1 : GROWN_BY;
    const left = Math.floor(share * budget) - this.evaluations - this.#promised;
    // However short the search, it ends by dropping what is plainly useless.
    const [leastEvaluations, leastTime] = isLast ? [2 * candidate.units.length, Date.now() + LEAST_PRUNING_MS] : [1, 0];
    return {
      ...{ kind, candidate, maxUnits, seed: this.#random.integer() },
      evaluations: Math.max(Math.min(evaluations, left), leastEvaluations),
      deadline: Math.max(this.#started + 1000 * share * seconds, leastTime),
    };
  }

  #take(task: Task, { best, evaluations }: JobResult): void {
    this.evaluations += evaluations;
    task.take(best);
    if (Number.isFinite(best.cost) && best.cost < (this.best?.cost ?? Infinity)) this.best = best;
    this.#options.onResult();
  }
}
