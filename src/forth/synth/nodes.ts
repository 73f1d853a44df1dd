import { type BiquadMode, biquad } from "../../modular/nodes/biquad.ts";
import { delay, LONGEST_DELAY_SECONDS } from "../../modular/nodes/delays.ts";
import { bassBoost } from "../../modular/nodes/effects.ts";
import { type FilterMode, fourPole, stateVariable } from "../../modular/nodes/filters.ts";
import { formantOscillator } from "../../modular/nodes/formant.ts";
import { noise } from "../../modular/nodes/noise.ts";
import { blepPwm, blepSaw, pulse, spiral } from "../../modular/nodes/oscillators.ts";
import { pluck, tunedString } from "../../modular/nodes/strings.ts";
import { vowelFilter } from "../../modular/nodes/vowel.ts";
import { designProcessor, Processor, type ProcessorDesign, type Signal } from "../../modular/processor.ts";
import { Fault } from "../errors.ts";
import type { Machine } from "../machine.ts";
import { natives, type Primitive } from "../primitive.ts";
import { BLOCK_FRAMES, Block, popInto, popObject, pushObject, SAMPLE_RATE } from "./buffers.ts";

/** A modular node as two words: `>NAME` makes one, and `NAME` runs it for a block. */
interface NodeKind {
  /** What `NAME` takes after the node, bottom first: each a buffer or a float. */
  inputs: readonly string[];
  /** Then these, which must be floats. */
  controls: readonly string[];
  /** `setting` is a control that is given once: a delay's time, or the seed of a noise. */
  build(ports: Record<string, Signal>, setting: Signal, longest: number): Signal;
  /** It is silent until `strike`. */
  isStruck?: boolean;
}

function kind<Name extends string>(
  inputs: readonly Name[],
  controls: readonly Name[],
  build: (ports: Record<Name, Signal>, setting: Signal, longest: number) => Signal,
): NodeKind {
  return { inputs, controls, build };
}

function nodeKinds(): Record<string, NodeKind> {
  const modes: FilterMode[] = ["lowpass", "highpass", "bandpass", "notch"];
  const biquadModes: BiquadMode[] = [...modes, "peak", "lowshelf", "highshelf"];
  const filters = modes.map((mode) => [
    mode,
    kind(["source", "hz", "resonance"], [], (ports) => stateVariable(ports.source, { ...ports, mode })),
  ]);
  const biquads = biquadModes.map((mode) => [
    `bq-${mode}`,
    kind(["source", "hz", "bandwidth", "decibels"], [], (ports) => biquad(ports.source, { ...ports, mode })),
  ]);
  return {
    ...Object.fromEntries([...filters, ...biquads]),
    ladder: kind(["source", "hz", "resonance"], [], (ports) => fourPole(ports.source, ports)),
    vowel: kind(["source", "vowel"], [], (ports) => vowelFilter(ports.source, ports)),
    "bass-boost": kind(["source", "selectivity", "wet"], [], (ports) => bassBoost(ports.source, ports)),
    delay: kind(["source", "feedback"], [], ({ source, feedback }, seconds, longest) =>
      delay(source, { seconds, feedback, longest }),
    ),
    noise: kind([], [], (_, seed) => noise({ seed })),
    "blep-saw": kind(["hz"], [], blepSaw),
    "blep-pwm": kind(["hz", "width"], [], blepPwm),
    pulse: kind(["hz", "width"], [], pulse),
    spiral: kind(["hz", "turns"], [], spiral),
    formant: kind(["hz"], ["preset"], formantOscillator),
    pluck: { ...kind([], ["hz"], pluck), isStruck: true },
    string: { ...kind([], ["hz", "decay", "brightness"], tunedString), isStruck: true },
  };
}

const SETTING = " setting";
/** Of a node's own WebAssembly memory, without a delay line. */
const NODE_BYTES = 2 ** 16;
/** What making a node and running it count as. */
const CREATION_STEPS = 10_000;
const RUN_STEPS = 300;

/** By name and size. Each is compiled when it is first used. */
let designs: Map<string, ProcessorDesign> | undefined;

class Node extends Block {
  static override readonly description = "a node";
  override readonly description: string;
  override readonly bytes: number;
  readonly name: string;
  readonly processor: Processor;

  constructor(name: string, processor: Processor, longest: number) {
    super();
    this.description = `a node from >${name}`;
    this.bytes = NODE_BYTES + 8 * longest * SAMPLE_RATE;
    this.name = name;
    this.processor = processor;
  }

  override save(): () => void {
    const restoreSamples = super.save();
    this.processor.mark();
    return () => {
      restoreSamples();
      this.processor.rewind();
    };
  }
}

function startProcessor(name: string, { inputs, controls, build }: NodeKind, longest: number): Processor {
  designs ??= new Map();
  const key = `${name} ${longest}`;
  const design =
    designs.get(key) ??
    designProcessor(({ input, control }) => {
      const ports = [...inputs.map((port) => [port, input(port)]), ...controls.map((port) => [port, control(port)])];
      return build(Object.fromEntries(ports), control(SETTING), longest);
    }, SAMPLE_RATE);
  designs.set(key, design);
  try {
    return new Processor(design, BLOCK_FRAMES);
  } catch (error) {
    throw error instanceof RangeError ? new Fault("out of memory", "there is no room here for another node") : error;
  }
}

function popDelaySeconds(machine: Machine): number {
  const seconds = machine.popFloat();
  if (seconds * SAMPLE_RATE >= 0.5 && seconds <= LONGEST_DELAY_SECONDS) return seconds;
  throw new Fault("wrong type", `it needs a float: a time from one frame to ${LONGEST_DELAY_SECONDS} seconds`);
}

function createNode(machine: Machine, name: string, nodeKind: NodeKind): void {
  const seconds = name === "delay" ? popDelaySeconds(machine) : 0;
  // Delays of about one length share their code.
  const longest = seconds && Math.min(2 ** Math.ceil(Math.log2(seconds)), LONGEST_DELAY_SECONDS);
  const processor = startProcessor(name, nodeKind, longest);
  processor.set(SETTING, name === "noise" ? machine.nextSeed() : seconds);
  if (!nodeKind.isStruck) processor.strike();
  machine.spend(CREATION_STEPS);
  pushObject(machine, new Node(name, processor, longest));
}

function runNode(machine: Machine, name: string, { inputs, controls }: NodeKind): void {
  const { data, depth } = machine.task;
  const nodeAt = depth - inputs.length - controls.length - 1;
  if (nodeAt < 0) throw new Fault("DS underflow");
  const node = machine.heap.get(data[nodeAt]!);
  if (!(node instanceof Node && node.name === name)) throw machine.wrongType(`a node from >${name}`, data[nodeAt]!);
  const { processor } = node;
  for (let index = controls.length - 1; index >= 0; index--) processor.set(controls[index]!, machine.popFloat());
  for (let index = inputs.length - 1; index >= 0; index--) popInto(machine, processor.input(inputs[index]!));
  machine.spend(RUN_STEPS);
  if (!processor.run(node.samples)) throw new Fault("wrong type", "it was given NaN or infinity");
}

export const nodeWords = (): Primitive[] => [
  ...Object.entries(nodeKinds()).flatMap(([name, nodeKind]) =>
    natives({
      [`>${name}`]: (machine) => createNode(machine, name, nodeKind),
      [name]: (machine) => runNode(machine, name, nodeKind),
    }),
  ),
  ...natives({ strike: (machine) => popObject(machine, Node).processor.strike() }),
];
