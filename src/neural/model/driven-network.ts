import type { Environment } from "../environments/environment.ts";
import { unknownName } from "../errors.ts";
import { checkWhole } from "../numbers.ts";
import type { Layer, UnitValues } from "./layer.ts";
import { Network } from "./network.ts";
import type { Path } from "./path.ts";

/** Values by the name of the layer that takes them. */
export type Inputs = Readonly<Record<string, UnitValues>>;

/** One pattern's inputs, checked. */
export type Presented<L extends Layer> = Map<L, ArrayLike<number>>;

/** A network that computes: it is given patterns, and may learn from them. */
export abstract class DrivenNetwork<L extends Layer, P extends Path> extends Network<L, P> {
  protected abstract takesInput(layer: L): boolean;

  /** Draws new weights from the seed, and clears all activity. */
  abstract initWeights(): void;

  /** The state of an environment for each layer that takes input and is named as one of its elements. */
  inputsFrom(environment: Environment): Inputs {
    const takers = this.layers.filter((layer) => this.takesInput(layer) && !layer.off);
    const states = takers.flatMap(({ name }) => {
      const state = environment.state(name);
      return state ? [[name, state] as const] : [];
    });
    const names = environment.states.map(({ name }) => name);
    if (states.length > 0) return Object.fromEntries(states);
    throw unknownName(`environment "${environment.name}"`, "state", takers[0]?.name ?? "", names);
  }

  /** Checks every pattern before anything changes, and sets how many are run at once. */
  protected present(inputs: Inputs | readonly Inputs[]): Presented<L>[] {
    this.checkBuilt();
    const patterns: readonly Inputs[] = Array.isArray(inputs) ? inputs : [inputs];
    checkWhole(patterns.length, "the number of patterns at once (see the option parallel)", 1, this.maxParallel);
    const presented = patterns.map((pattern) => {
      const entries = Object.entries(pattern).map(([name, values]) => {
        const layer = this.layer(name);
        if (!this.takesInput(layer))
          throw new RangeError(`${layer.label} is of type ${layer.type}, and takes no input`);
        return [layer, layer.fit(values)] as const;
      });
      return new Map(entries);
    });
    this.parallel = patterns.length;
    return presented;
  }
}

/** The type, if it is one of those that a kind of network has. */
export function checkType(type: string, known: readonly string[], kind: string): string {
  if (!known.includes(type)) throw unknownName("this kind of network", `${kind} type`, type, known);
  return type;
}
