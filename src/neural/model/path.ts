import { checkWhole } from "../numbers.ts";
import { type Connections, type Pattern, synapseIndex } from "../patterns/pattern.ts";
import type { Layer } from "./layer.ts";
import { Part, type PartOptions } from "./part.ts";

export interface PathOptions extends PartOptions {
  /** "Forward" unless given. Others are "Back", "Lateral" and "Inhib". */
  type?: string;
  /** Fully connected unless given. */
  pattern?: Pattern;
  /** The sender's name, "To" and the receiver's, unless given. */
  name?: string;
}

/** The synapses from one layer to another, ordered by receiver and then by sender. */
export class Path<Params extends object = object> extends Part<Params> {
  readonly kind = "path" as const;
  readonly name: string;
  readonly sender: Layer;
  readonly receiver: Layer;
  pattern: Pattern;
  notes = "";
  /** The variables that a weight file holds as `Wt`, `Wt1` and `Wt2`. */
  readonly savedVariables: string[] = ["Wt"];
  private built: Connections | undefined;

  constructor(sender: Layer, receiver: Layer, options: PathOptions & { pattern: Pattern }, defaults: Params) {
    super(options.type ?? "Forward", defaults, options);
    this.name = options.name ?? `${sender.name}To${receiver.name}`;
    this.sender = sender;
    this.receiver = receiver;
    this.pattern = options.pattern;
    this.addVariable("Wt", { description: "Weight" });
    this.addVariable("DWt", { description: "The last change of weight", range: "auto" });
  }

  /** False if it or a layer at either end is off. */
  get isActive(): boolean {
    return !(this.off || this.sender.off || this.receiver.off);
  }

  /** The path that runs the other way, if there is one. */
  get reverse(): Path | undefined {
    return this.sender.incoming.find((path) => path.sender === this.receiver);
  }

  get connections(): Connections {
    if (!this.built) throw new Error(`${this.label} is not built: call build() on the network first`);
    return this.built;
  }

  get synapseCount(): number {
    return this.connections.senders.length;
  }

  /** -1 if the two units are not connected. */
  synapseIndex(sender: number, receiver: number): number {
    return synapseIndex(this.connections, sender, receiver);
  }

  /** The values themselves, not a copy. With full connectivity, they are a `[receiver, sender]` matrix. */
  values(variable: string): Float32Array {
    return this.stateOf(variable);
  }

  /** NaN if there is no such variable or synapse. */
  value(variable: string, sender: number, receiver: number): number {
    return this.state.get(variable)?.[this.synapseIndex(sender, receiver)] ?? NaN;
  }

  /** Returns false, and does nothing, if the two units are not connected. */
  setValue(variable: string, sender: number, receiver: number, value: number): boolean {
    const values = this.stateOf(variable);
    const synapse = this.synapseIndex(sender, receiver);
    if (synapse < 0) return false;
    values[synapse] = this.checkValues([value], 1, "a number")[0]!;
    this.changed(variable, synapse, synapse + 1);
    return true;
  }

  setValues(variable: string, values: ArrayLike<number>): void {
    this.stateOf(variable).set(this.fit(values));
    this.changed(variable, 0, this.synapseCount);
  }

  /** For each sending unit, the value of its synapse onto one receiver; NaN where there is none. */
  valuesInto(variable: string, receiver: number): Float32Array {
    checkWhole(receiver, `a unit of ${this.receiver.label}`, 0, this.receiver.unitCount - 1);
    const values = this.stateOf(variable);
    const { starts, senders } = this.connections;
    const result = new Float32Array(this.sender.unitCount).fill(NaN);
    for (let at = starts[receiver]!; at < starts[receiver + 1]!; at++) result[senders[at]!] = values[at]!;
    return result;
  }

  /** For each receiving unit, the value of its synapse from one sender; NaN where there is none. */
  valuesFrom(variable: string, sender: number): Float32Array {
    checkWhole(sender, `a unit of ${this.sender.label}`, 0, this.sender.unitCount - 1);
    const values = this.stateOf(variable);
    const valueAt = (_: unknown, receiver: number): number => values[this.synapseIndex(sender, receiver)] ?? NaN;
    return Float32Array.from({ length: this.receiver.unitCount }, valueAt);
  }

  /** The values, if there is one for each synapse. */
  fit(values: ArrayLike<number>, allowsNaN = false): ArrayLike<number> {
    return this.checkValues(values, this.synapseCount, "one for each synapse", allowsNaN);
  }

  /** Called by the network. Clears the state. */
  build(connections: Connections): void {
    this.built = connections;
    this.allocate(connections.senders.length);
  }

  /** Brings what is derived from a variable up to date, for the synapses from `start` to before `end`. */
  changed(_variable: string, _start: number, _end: number): void {}
}
