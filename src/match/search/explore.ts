import { type Knob, settingAt } from "../variation/knobs.ts";
import { CmaEs } from "./cma-es.ts";
import type { Trial } from "./trial.ts";

/** Searches some knobs by CMA-ES, which crosses the ridges and plateaus that slopes cannot see past. */
export function explore(trial: Trial, knobs: readonly Knob[], sigma: number, evaluations: number): void {
  if (knobs.length === 0) return;
  const { bench } = trial;
  const strategy = new CmaEs(
    knobs.map((knob) => knob.positionOf(knob.value)),
    sigma,
    bench.random,
  );
  for (let left = evaluations; left > 0; left -= strategy.population) {
    const costs: number[] = [];
    for (const point of strategy.ask()) {
      if (bench.isSpent()) return;
      costs.push(
        trial.attempt(
          knobs,
          knobs.map((knob, at) => settingAt(knob, point[at]!)),
        ),
      );
    }
    strategy.tell(costs);
  }
}
