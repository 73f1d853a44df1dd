import { add, type Code, get, load, set } from "../wasm/code.ts";
import { V128 } from "../wasm/module.ts";
import {
  gather,
  highHalves,
  loadSplat,
  loadVector,
  lowHalves,
  SIMD,
  simd,
  storeLane,
  storeVector,
  transpose,
  zipHigh,
  zipLow,
} from "../wasm/vector.ts";
import { flushed } from "./expression.ts";
import type { KernelWriter, Source } from "./kernel-writer.ts";
import { ShortLines } from "./short-lines.ts";

/** Writes out the results of one sample. */
type Emit = (vectorOf: (source: Source) => Code) => Code;

/** What the caller of a sample sees to itself: nodes to leave out, and lines that it has read and will write. */
interface Handled {
  skipped?: ReadonlySet<number>;
  lines?: ReadonlyMap<number, Code>;
}

export const FOUR: readonly number[] = [0, 1, 2, 3];

/** One vector of a loop kernel: four tasks, each in a lane, or one task that has all four lanes for its bundles. */
export class LoopVector {
  private readonly writer: KernelWriter;
  private readonly records: Code[];
  private readonly uniforms: Code[];
  /** By lane, then by operand. */
  private readonly readPointers: Code[][];
  private readonly outputPointers: Code[][];
  /** By position. */
  private readonly states = new Map<number, { local: number; addresses: Code[] }>();
  private readonly lines: ShortLines;

  constructor(writer: KernelWriter, lanes: readonly number[]) {
    this.writer = writer;
    this.records = lanes.map((lane) => writer.record(lane));
    this.uniforms = writer.loadUniforms(this.records);
    this.readPointers = this.records.map((record) => writer.readPointers(record));
    this.outputPointers = this.records.map((record) => writer.outputPointers(record));
    this.lines = new ShortLines(writer, lanes.length);
    writer.nodes.forEach((node, position) => {
      if (node.operation !== "state") return;
      const addresses = this.records.map((record) => load(record, writer.offsets.states + 4 * this.states.size));
      const local = writer.keep(node.isBundle ? loadVector(addresses[0]!) : gather(addresses), V128);
      this.states.set(position, { local, addresses });
    });
  }

  /** One sample, moved in and out lane by lane. */
  single(): Code {
    const reads = this.readPointers[0]!.map((_, read) => gather(this.readPointers.map((lane) => this.at(lane[read]!))));
    return this.sample(0, reads, (vectorOf) =>
      this.writer.kernel.outputs.map((index, output) =>
        this.outputPointers.map((pointers, lane) =>
          storeLane(this.at(pointers[output]!), 0, vectorOf({ from: "node", index }), lane),
        ),
      ),
    );
  }

  /** Four samples of four tasks, moved in and out as transposed blocks. Its steady lines must allow that. */
  fourPacked(): { code: Code; conditions: Code[] } {
    const { kernel, sources } = this.writer;
    const steady = this.lines.findSteady(this.uniforms);
    const byOperand = (byLane: Code[][]): Code[][] =>
      byLane[0]!.map((_, operand) => byLane.map((lane) => lane[operand]!));
    const inPointers = [...byOperand(this.readPointers), ...steady.map((line) => line.readPointers)];
    const outPointers = [...byOperand(this.outputPointers), ...steady.map((line) => line.writePointers)];
    const results = [
      ...kernel.outputs.map((index): Source => ({ from: "node", index })),
      ...steady.map((line) => sources[line.position]![3]!),
    ];
    const [inputs, outputs] = [inPointers.map(() => this.fourLocals()), outPointers.map(() => this.fourLocals())];

    const loads = inputs.map((locals, operand) => [
      locals.map((local, lane) => set(local, loadVector(this.at(inPointers[operand]![lane]!)))),
      transpose(locals),
    ]);
    const samples = FOUR.map((frame) => {
      const reads = inputs.map((locals) => get(locals[frame]!));
      const lines = new Map(steady.map((line, index) => [line.position, reads[reads.length - steady.length + index]!]));
      const emit: Emit = (vectorOf) => results.map((source, at) => set(outputs[at]![frame]!, vectorOf(source)));
      return this.sample(frame, reads, emit, { lines });
    });
    const stores = outputs.map((locals, operand) => [
      transpose(locals),
      locals.map((local, lane) => storeVector(this.at(outPointers[operand]![lane]!), 0, get(local))),
    ]);
    return { code: [loads, samples, stores], conditions: steady.map((line) => line.isUsable) };
  }

  /** Some fours of samples of one task. Four bundles in a row can be summed for little more than one. */
  severalAlone(fours: number): Code {
    const { kernel, nodes, sources } = this.writer;
    const isReadInside = (position: number): boolean =>
      sources.some((inputs) => inputs.some(({ from, index }) => from === "node" && index === position));
    const sums = new Set(kernel.outputs.filter((at) => nodes[at]!.operation === "sumLanes" && !isReadInside(at)));
    const target = (output: number): Code => this.at(this.outputPointers[0]![output]!);
    const sumStores: Code[] = [];
    const samples = Array.from({ length: fours }, (_, four) => {
      const bundles = kernel.outputs.map((position) => (sums.has(position) ? this.fourLocals() : undefined));
      sumStores.push(bundles.map((locals, at) => (locals ? storeVector(target(at), 16 * four, sumEach(locals)) : [])));
      return FOUR.map((lane) => {
        const frame = 4 * four + lane;
        const reads = this.readPointers[0]!.map((pointer) => loadSplat(this.at(pointer), 4 * frame));
        const emit: Emit = (vectorOf) =>
          kernel.outputs.map((index, output) =>
            bundles[output]
              ? set(bundles[output][lane]!, vectorOf(sources[index]![0]!))
              : storeLane(target(output), 4 * frame, vectorOf({ from: "node", index }), 0),
          );
        return this.sample(frame, reads, emit, { skipped: sums });
      });
    });
    // Nothing moves across a store, so they come last and the samples can be interleaved.
    return [samples, sumStores];
  }

  saveStates(): Code {
    const { nodes } = this.writer;
    return [...this.states].map(([position, { local, addresses }]) => {
      const node = nodes[position]!;
      return [
        node.detail!.integer ? [] : set(local, flushed(get(local))),
        addresses.map((address, lane) =>
          node.isBundle ? storeVector(address, 0, get(local)) : storeLane(address, 0, get(local), lane),
        ),
      ];
    });
  }

  private sample(frame: number, reads: readonly Code[], emitOutputs: Emit, { skipped, lines }: Handled = {}): Code {
    const { writer, states } = this;
    const remembered = (position: number, operands: readonly Code[]): Code =>
      states.has(position)
        ? get(states.get(position)!.local)
        : (lines?.get(position) ?? this.lines.read(operands, frame));
    const { code, vectorOf } = writer.evaluate({ reads, uniforms: this.uniforms, remembered }, skipped);
    const lineWrites = this.lines.positions
      .filter((position) => !lines?.has(position))
      .map((position) => this.lines.write(writer.sources[position]!.map(vectorOf), frame));
    // One state may feed another, so all new values go on the stack before any is set.
    const nextStates = [...states.keys()].map((position) => vectorOf(writer.sources[position]![0]!));
    const setStates = [...states.values()].reverse().map(({ local }) => set(local, []));
    return [code, emitOutputs(vectorOf), lineWrites, nextStates, setStates];
  }

  private at(pointer: Code): Code {
    return add(pointer, get(this.writer.position));
  }

  private fourLocals(): number[] {
    return FOUR.map(() => this.writer.builder.local(V128));
  }
}

/** The lane sums of four bundles, added in the same order as `sumLanes` adds them. */
function sumEach(locals: readonly number[]): Code {
  const [a, b, c, d] = locals.map(get) as [Code, Code, Code, Code];
  return [
    set(locals[0]!, simd(SIMD.add, zipLow(a, b), zipHigh(a, b))),
    set(locals[2]!, simd(SIMD.add, zipLow(c, d), zipHigh(c, d))),
    simd(SIMD.add, lowHalves(a, c), highHalves(a, c)),
  ];
}
