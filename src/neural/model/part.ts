import { unknownName } from "../errors.ts";
import type { Styled } from "./sheets.ts";
import { defineVariable, mergeVariables, type Variable, type VariableOptions } from "./variables.ts";

/** Any part of a tree of parameters. */
export type Overrides<Params> = {
  [Key in keyof Params]?: Params[Key] extends readonly unknown[]
    ? Params[Key]
    : Params[Key] extends object
      ? Overrides<Params[Key]>
      : Params[Key];
};

export interface PartOptions {
  /** Words that a parameter sheet can select. */
  classes?: readonly string[];
  /** Shown as a tooltip in the network view. */
  description?: string;
}

/** What layers and paths share: a type, classes, parameters and named variables. */
export abstract class Part<Params extends object = object> implements Styled {
  abstract readonly kind: "layer" | "path";
  abstract readonly name: string;
  readonly type: string;
  description: string;
  /** Leaves it out of computing, learning and weight files. */
  off = false;
  /** Saved in weight files. */
  readonly metadata: Map<string, string> = new Map();
  params: Params;
  readonly defaults: Readonly<Params>;
  /** The dotted names of the parameters that matter most, for reports. */
  readonly keyParameters: readonly string[] = [];
  protected readonly state: Map<string, Float32Array> = new Map();
  private readonly classList: string[];
  private variableList: readonly Variable[] = [];

  constructor(type: string, defaults: Params, options: PartOptions) {
    this.type = type;
    this.description = options.description ?? "";
    this.defaults = defaults;
    this.params = structuredClone(defaults);
    this.classList = [type];
    this.addClass(...(options.classes ?? []));
  }

  /** As messages name it. */
  get label(): string {
    return `${this.kind} "${this.name}"`;
  }

  /** Its type, then the classes that were added. */
  get classes(): readonly string[] {
    return this.classList;
  }

  addClass(...names: string[]): this {
    const words = names.flatMap((name) => name.split(/\s+/));
    for (const word of words) if (word && !this.classList.includes(word)) this.classList.push(word);
    return this;
  }

  /** Whether any of the words is part of its type or of a class, ignoring case. */
  isTypeOrClass(words: string): boolean {
    const classes = this.classList.join(" ").toLowerCase();
    return words.split(/\s+/).some((word) => word !== "" && classes.includes(word.toLowerCase()));
  }

  /** Sorted by name. */
  get variables(): readonly Variable[] {
    return this.variableList;
  }

  hasVariable(name: string): boolean {
    return this.variableList.some((variable) => variable.name === name);
  }

  /** Holds zeros once the network is built. Adding a name again replaces its description and range. */
  addVariable(name: string, options: VariableOptions = {}): this {
    const category = this.kind === "layer" ? "Unit" : "Synapse";
    this.variableList = mergeVariables([defineVariable(name, { category, ...options }), ...this.variableList]);
    const length = this.state.values().next().value?.length;
    if (length !== undefined && !this.state.has(name)) this.state.set(name, new Float32Array(length));
    return this;
  }

  resetParameters(): void {
    this.params = structuredClone(this.defaults);
  }

  protected stateOf(variable: string): Float32Array {
    const values = this.state.get(variable);
    if (values) return values;
    if (this.hasVariable(variable)) throw new Error(`${this.label} is not built: call build() on the network first`);
    const known = this.variableList.map(({ name }) => name);
    throw unknownName(this.label, "variable", variable, known);
  }

  protected allocate(length: number): void {
    for (const { name } of this.variableList) this.state.set(name, new Float32Array(length));
  }

  /** The numbers of `input`, if they are `count` finite ones. */
  protected checkValues(
    input: ArrayLike<number>,
    count: number,
    expected: string,
    allowsNaN = false,
  ): ArrayLike<number> {
    if (input?.length !== count) {
      throw new RangeError(`${this.label} takes ${count} values (${expected}), not ${input?.length ?? "none"}`);
    }
    for (let at = 0; at < count && !allowsNaN; at++) {
      if (!Number.isFinite(input[at])) throw new RangeError(`${this.label}: value ${at} is ${input[at]}`);
    }
    return input;
  }
}
