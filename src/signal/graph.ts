import { BLOCK_FRAMES } from "./memory-map.ts";
import { OPERATIONS, type OperationName } from "./operations.ts";
import { AUDIO, CONTROL, type Detail, type Operand, Signal } from "./signal.ts";
import { simplify, splitScale } from "./simplify.ts";

/** Signals that are reset together and can sleep together, such as those of one voice. */
export class Group {
  /** What `Program.resetGroup` knows it by. */
  readonly index: number;

  /** @internal Groups come from `Graph.group`. */
  constructor(index: number) {
    this.index = index;
  }
}

/** The nodes made so far, by operation and operands, so that the same expression is worked out once. */
type SharedNodes = { [operation in OperationName]?: Map<number, Signal> };

/** A signal that comes from the past. Read it first, then say what goes into it. */
export interface Feedback {
  readonly output: Signal;
  /** Call it exactly once. Returns its argument. */
  feed(input: Signal): Signal;
}

export interface StateOptions {
  /** Its value at the start and after a reset. 0 by default. */
  initial?: number;
  /** It holds a 32-bit integer, or a mask (-1 or 0). */
  integer?: boolean;
  /** It holds four lanes. */
  bundle?: boolean;
  /** Resetting its group leaves it alone. */
  persistent?: boolean;
  /** A state carries over to another program's state of this name. */
  name?: string;
}

export interface DelayOptions {
  /** The time is kept within these, in samples. A slow time of 256 or more lets the line run a block at a time. */
  shortest: number;
  longest: number;
  /** A line's contents carry over to another program's line of this name. */
  name?: string;
}

const LONGEST_DELAY = 2 ** 24;
/** A block in which a short line wraps runs slowly, so its ring is made long enough for that to be rare. */
const LEAST_SHORT_RING = 8192;
const MOST_NODES = 2 ** 22;

/** Builds the signals of one program. */
export class Graph {
  /** @internal */
  readonly nodes: Signal[] = [];
  /** @internal */
  readonly groups: Group[] = [];
  /** @internal */
  currentGroup: Group | undefined;
  /** Stamped on each new signal, so that a profile can say where time goes. */
  origin: unknown;
  private readonly shared: SharedNodes = {};
  private readonly named = new Map<string, Signal>();
  private readonly slowBundles = new Map<string, Signal>();
  private readonly tables = new Map<Float32Array, Signal>();

  /** A number as a constant signal, rounded to float32. A signal is returned as it is. */
  signal(operand: Operand): Signal {
    return typeof operand === "number" ? this.literal("constant", Math.fround(operand)) : operand;
  }

  /** A constant 32-bit integer. */
  integer(value: number): Signal {
    return this.literal("bits", value | 0);
  }

  /** A value that the running program can be given between blocks. One name is one control. */
  control(name: string, initial = 0): Signal {
    return this.source("control", name, initial);
  }

  /** Audio that the running program is given for each block. */
  input(name: string): Signal {
    return this.source("input", name, 0);
  }

  group(): Group {
    const group = new Group(this.groups.length);
    this.groups.push(group);
    return group;
  }

  /** Puts the signals that `build` makes in a group, or in none. */
  within<T>(group: Group | undefined, build: () => T): T {
    const outer = this.currentGroup;
    this.currentGroup = group;
    try {
      return build();
    } finally {
      this.currentGroup = outer;
    }
  }

  /** What it is fed, one sample later. */
  state({ initial = 0, bundle = false, integer, persistent, name }: StateOptions = {}): Feedback {
    const output = this.audioNode("state", [], { name, integer, persistent }, initial);
    output.isBundle = bundle;
    return feedbackInto(output);
  }

  /** What it is fed, `time` samples later, rounded down. Resetting its group does not empty it. */
  delay(time: Operand, { shortest, longest, name }: DelayOptions): Feedback {
    if (!(shortest >= 1 && longest >= shortest && longest <= LONGEST_DELAY)) {
      throw new RangeError(`a delay must be from 1 to ${LONGEST_DELAY} samples, not from ${shortest} to ${longest}`);
    }
    const samples = this.signal(shortest)
      .max(single(this.signal(time), "a delay time"))
      .min(longest);
    const whole = samples.constant === undefined ? samples.toInt() : this.integer(samples.constant);
    // A block may be written before or after its taps are read, and a vector overruns by up to three frames.
    const isShort = shortest < BLOCK_FRAMES || samples.isAudio;
    const ringFrames = Math.max(2 ** Math.ceil(Math.log2(longest + BLOCK_FRAMES + 4)), isShort ? LEAST_SHORT_RING : 0);
    const address = new Signal(this, "address", [], 0);
    address.detail = { name, ringFrames, longest };
    const ring = [address, this.integer(ringFrames - 1)];
    if (isShort) {
      const line = this.audioNode("line", [...ring, whole]);
      return feedbackInto(line);
    }
    const tap = this.audioNode("tap", [...ring, whole], {});
    return {
      output: tap,
      feed: (input) => {
        if (tap.detail!.writer) throw new Error("a delay can be fed only once");
        tap.detail!.writer = this.audioNode("store", [...ring, this.audio(single(input, "a delay's input"))]);
        return input;
      },
    };
  }

  /** Four signals side by side. Arithmetic on a bundle costs what it does on one signal; `sumLanes` ends it. */
  bundle(lanes: readonly [Operand, Operand, Operand, Operand]): Signal {
    const inputs = lanes.map((lane) => single(this.signal(lane), "a lane"));
    if (inputs.some((lane) => lane.isAudio)) return new Signal(this, "pack", inputs, 0);
    const key = inputs.map((lane) => lane.id).join();
    const bundle = this.slowBundles.get(key) ?? new Signal(this, "pack", inputs, 0);
    this.slowBundles.set(key, bundle);
    return bundle;
  }

  /** The sum of many signals, in order. Those that sleep cost nothing, nor does a slow factor on any of them. */
  mix(signals: readonly Signal[]): Signal {
    const inputs: Signal[] = [];
    for (const signal of signals) {
      const { source, scale } = splitScale(single(signal, "a term of a mix"));
      if (source.constant !== 0) inputs.push(this.audio(source), scale);
    }
    return inputs.length === 0 ? this.signal(0) : this.audioNode("mix", inputs);
  }

  /** The entry of a table at an integer. An index outside the table gives its last entry. */
  lookup(table: Float32Array, index: Signal): Signal {
    if (table.length === 0) throw new RangeError("a table needs at least one entry");
    let address = this.tables.get(table);
    if (!address) {
      address = new Signal(this, "address", [], 0);
      address.detail = { table };
      this.tables.set(table, address);
    }
    return this.binary("lookup", address, this.binary("minUnsigned", index, this.integer(table.length - 1)));
  }

  /**
   * Promises that `signal` is 0 while all the given states and slow signals are, and that those states then stay 0 until
   * a control changes or their group is reset. Whatever it silences in its group then sleeps.
   */
  silentWhileZero(signal: Signal, values: readonly Signal[]): void {
    if (values.some((value) => value.isBundle || (value.isAudio && value.operation !== "state"))) {
      throw new Error("silence can depend only on single states and slow signals");
    }
    signal.detail = { ...signal.detail, silentWhileZero: values };
  }

  /** @internal */
  audio(signal: Signal): Signal {
    return signal.isAudio ? signal : this.audioNode("audio", [signal]);
  }

  /** @internal */
  unary(operation: OperationName, a: Signal, value = 0): Signal {
    const { fold } = OPERATIONS[operation];
    if (fold && a.constant !== undefined) return this.signal(fold(a.constant, 0));
    return this.sharedNode(operation, a.id * 32 + value, [a], value);
  }

  /** @internal */
  binary(operation: OperationName, left: Operand, right: Operand): Signal {
    const a = this.signal(left);
    const b = this.signal(right);
    const simpler = simplify(operation, a, b);
    if (simpler !== undefined) return this.signal(simpler);
    return this.sharedNode(operation, a.id * MOST_NODES + b.id, [a, b], 0);
  }

  private sharedNode(operation: OperationName, key: number, inputs: Signal[], value: number): Signal {
    if (this.nodes.length >= MOST_NODES) throw new RangeError(`a graph can hold at most ${MOST_NODES} signals`);
    const nodes = nodesOf(this.shared, operation);
    let node = nodes.get(key);
    const isForeign = node?.rate === AUDIO && node.group !== this.currentGroup;
    if (!node || node.inputs[0] !== inputs[0] || node.inputs[1] !== inputs[1] || (isForeign && node.isBundle)) {
      node = new Signal(this, operation, inputs, value);
      nodes.set(key, node);
    } else if (isForeign) {
      // Voices that one LFO bends alike share the work, which then belongs with the LFO.
      node.group = inputs.find((input) => input.rate === AUDIO)!.group;
    }
    return node;
  }

  private literal(operation: OperationName, value: number): Signal {
    const nodes = nodesOf(this.shared, operation);
    let node = nodes.get(value);
    if (!node) {
      node = new Signal(this, operation, [], value === 0 ? 0 : value);
      nodes.set(value, node);
    }
    return node;
  }

  private source(operation: "control" | "input", name: string, value: number): Signal {
    let node = this.named.get(name);
    if (!node) {
      node = new Signal(this, operation, [], value);
      node.rate = operation === "control" ? CONTROL : AUDIO;
      node.group = undefined;
      node.detail = { name };
      this.named.set(name, node);
    }
    if (node.operation !== operation) throw new Error(`"${name}" cannot be both a control and an input`);
    return node;
  }

  private audioNode(operation: OperationName, inputs: Signal[], detail?: Detail, value = 0): Signal {
    const node = new Signal(this, operation, inputs, value);
    node.rate = AUDIO;
    node.detail = detail;
    return node;
  }
}

function nodesOf(shared: SharedNodes, operation: OperationName): Map<number, Signal> {
  shared[operation] ??= new Map();
  return shared[operation];
}

/** @internal */
export function single(signal: Signal, role: string): Signal {
  if (signal.isBundle) throw new Error(`${role} cannot be a bundle: sum its lanes first`);
  return signal;
}

function feedbackInto(output: Signal): Feedback {
  const inputsWhenFed = output.inputs.length + 1;
  return {
    output,
    feed(input) {
      if (output.inputs.length === inputsWhenFed) throw new Error("a state or a delay can be fed only once");
      output.inputs.push(output.isBundle ? input : single(input, "the input of a single state or a delay"));
      return input;
    },
  };
}
