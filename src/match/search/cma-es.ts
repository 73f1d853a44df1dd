import type { Random } from "../random.ts";
import { cholesky } from "./linear.ts";

const lengthOf = (vector: Float64Array): number => Math.hypot(...vector);

/** Hansen's covariance matrix adaptation evolution strategy, which samples through a Cholesky factor. It minimises. */
export class CmaEs {
  readonly mean: Float64Array;
  sigma: number;
  readonly population: number;
  readonly #random: Random;
  readonly #weights: number[];
  /** How many equally weighted parents the weights are worth. */
  readonly #parents: number;
  readonly #covariance: Float64Array;
  readonly #sigmaPath: Float64Array;
  readonly #path: Float64Array;
  #samples: { normal: Float64Array; step: Float64Array }[] = [];
  #generations = 0;

  constructor(mean: readonly number[], sigma: number, random: Random) {
    const size = mean.length;
    this.mean = Float64Array.from(mean);
    this.sigma = sigma;
    this.#random = random;
    this.population = 4 + Math.floor(3 * Math.log(size));
    const ranks = Array.from({ length: this.population >> 1 }, (_, rank) =>
      Math.log((this.population + 1) / 2 / (rank + 1)),
    );
    const total = ranks.reduce((sum, weight) => sum + weight);
    this.#weights = ranks.map((weight) => weight / total);
    this.#parents = 1 / this.#weights.reduce((sum, weight) => sum + weight * weight, 0);
    this.#covariance = new Float64Array(size * size).map((_, at) => Number(at % (size + 1) === 0));
    this.#sigmaPath = new Float64Array(size);
    this.#path = new Float64Array(size);
  }

  /** The next generation. Give its costs, in this order, to `tell`. */
  ask(): Float64Array[] {
    const size = this.mean.length;
    const lower = cholesky(this.#covariance, size);
    this.#samples = Array.from({ length: this.population }, () => {
      const normal = this.mean.map(() => this.#random.normal());
      return {
        normal,
        step: normal.map((_, row) => normal.reduce((sum, z, k) => sum + lower[row * size + k]! * z, 0)),
      };
    });
    return this.#samples.map(({ step }) => this.mean.map((mean, at) => mean + this.sigma * step[at]!));
  }

  tell(costs: readonly number[]): void {
    const [size, parents] = [this.mean.length, this.#parents];
    const order = [...costs.keys()].sort((a, b) => costs[a]! - costs[b]! || a - b);
    const best = this.#weights.map((weight, rank) => ({ weight, ...this.#samples[order[rank]!]! }));
    const average = (part: "normal" | "step"): Float64Array =>
      this.mean.map((_, at) => best.reduce((sum, each) => sum + each.weight * each[part][at]!, 0));
    const follow = (path: Float64Array, rate: number, move: Float64Array, share: number): void =>
      path.set(path.map((old, at) => (1 - rate) * old + share * Math.sqrt(rate * (2 - rate) * parents) * move[at]!));

    const step = average("step");
    this.mean.set(this.mean.map((mean, at) => mean + this.sigma * step[at]!));
    const sigmaRate = (parents + 2) / (size + parents + 5);
    follow(this.#sigmaPath, sigmaRate, average("normal"), 1);
    const stride = lengthOf(this.#sigmaPath) / (Math.sqrt(size) * (1 - 1 / (4 * size) + 1 / (21 * size * size)));
    const damping = 1 + sigmaRate + 2 * Math.max(0, Math.sqrt((parents - 1) / (size + 1)) - 1);
    this.sigma *= Math.exp((sigmaRate / damping) * (stride - 1));

    // While sigma is far too small, the path says nothing of the shape.
    const warmth = Math.sqrt(1 - (1 - sigmaRate) ** (2 * ++this.#generations));
    const isSteady = stride / warmth < 1.4 + 2 / (size + 1);
    follow(this.#path, (4 + parents / size) / (size + 4 + (2 * parents) / size), step, Number(isSteady));
    this.#adaptCovariance(best);
  }

  #adaptCovariance(best: { weight: number; step: Float64Array }[]): void {
    const [size, parents, path] = [this.mean.length, this.#parents, this.#path];
    const pathRate = 2 / ((size + 1.3) ** 2 + parents);
    const spreadRate = Math.min(1 - pathRate, (2 * (parents - 2 + 1 / parents)) / ((size + 2) ** 2 + parents));
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= row; column++) {
        let spread = 0;
        for (const { weight, step } of best) spread += weight * step[row]! * step[column]!;
        const kept = (1 - pathRate - spreadRate) * this.#covariance[row * size + column]!;
        this.#covariance[row * size + column] = kept + pathRate * path[row]! * path[column]! + spreadRate * spread;
      }
    }
  }
}
