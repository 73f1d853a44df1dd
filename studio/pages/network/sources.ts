import { type StoredTaste, Taste } from "timbrel/match";
import { ConditioningExperiment, mirrorWeights, type Network, readWeights, type Schedule } from "timbrel/neural";
import { openTaste } from "../evolve/stored-taste.ts";
import { History } from "./history.ts";

/** A network to look at, and its past. */
export interface Source {
  network: Network;
  history: History;
}

/** Beyond this many units, drawing them takes seconds. */
const MOST_UNITS = 250_000;
const REPLAYED_ANSWERS = 40;

const [A, reward] = [
  { on: 10, off: 16 },
  { on: 15, off: 16 },
];

export const SCHEDULES: Record<string, Schedule> = {
  "A, then reward": { A, reward },
  "A alone (extinction)": { A },
  "A with B, then reward (blocking)": { A, B: A, reward },
  "B alone": { B: A },
  "B, A, then reward (second order)": { B: { on: 4, off: 10 }, A, reward },
  "A, then punishment": { A, reward: { ...reward, value: -1 } },
};

export class Conditioning implements Source {
  readonly experiment = new ConditioningExperiment({ rate: 0.3, schedule: Object.values(SCHEDULES)[0]! });
  readonly network = this.experiment.network;
  readonly history = new History(this.network);

  constructor() {
    this.history.record("Before the first trial");
  }

  /** Runs some events, and then on until a multiple of `events` has passed since the start of a trial. */
  run(events: number): void {
    const { environment } = this.experiment;
    const done = (environment.counter("Event").current + 1) % environment.events;
    for (let left = events - (done % events); left > 0; left--) {
      this.experiment.step();
      this.history.record(
        `Trial ${environment.counter("Trial").current + 1}, event ${environment.counter("Event").current}`,
      );
    }
  }
}

/** The circuit as it heard each of the latest answers. */
export function tasteSource(stored: StoredTaste): Source {
  const { answers } = openTaste(stored);
  const first = Math.max(0, answers.length - REPLAYED_ANSWERS);
  const taste = new Taste({ version: 1, answers: answers.slice(0, first) });
  const history = new History(taste.network);
  if (answers.length === 0) history.record("No answers yet: teach it on the Evolve page");
  for (const [index, answer] of answers.entries()) {
    if (index >= first)
      taste.learn(answer, answer.kept, () =>
        history.record(`Answer ${index + 1}: ${answer.kept ? "kept" : "skipped"}`),
      );
  }
  return { network: taste.network, history };
}

export async function fileSource(file: File): Promise<Source> {
  const weights = await readWeights(new Uint8Array(await file.arrayBuffer()), { source: file.name });
  const network = mirrorWeights(weights);
  const units = network.layers.reduce((count, layer) => count + layer.unitCount, 0);
  if (units === 0 || units > MOST_UNITS)
    throw new Error(`${file.name} has ${units} units; the view shows 1 to ${MOST_UNITS}.`);
  const history = new History(network);
  history.record(`${file.name}: ${network.layers.length} layers, ${network.paths.length} paths. Shapes are guessed.`);
  return { network, history };
}
