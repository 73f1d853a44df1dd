/** A named number on each unit or synapse, and how to show it. */
export interface Variable {
  readonly name: string;
  readonly description: string;
  /** Groups variables in a view. */
  readonly category: string;
  /** The values at the ends of the colour scale, or "auto" to follow those that occur. */
  readonly range: readonly [min: number, max: number] | "auto";
  /** Whether zero belongs in the middle of the scale. */
  readonly zeroCentered: boolean;
}

export type VariableOptions = Partial<Omit<Variable, "name">>;

export function defineVariable(name: string, options: VariableOptions = {}): Variable {
  const { description = "", category = "Unit", range = [-1, 1] } = options;
  const zeroCentered = options.zeroCentered ?? (range === "auto" || range[0] === -range[1]);
  return { name, description, category, range, zeroCentered };
}

/** Each name once, sorted by character code. */
export function mergeVariables(variables: Iterable<Variable>): Variable[] {
  const byName = new Map<string, Variable>();
  for (const variable of variables) if (!byName.has(variable.name)) byName.set(variable.name, variable);
  return [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The least and greatest of all the values, leaving out NaN. With no value, both are NaN. */
export function extremes(lists: Iterable<ArrayLike<number>>): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let at = 0; at < values.length; at++) {
      const value = values[at]!;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return min <= max ? [min, max] : [NaN, NaN];
}
