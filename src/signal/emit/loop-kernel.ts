import { HEADER } from "../memory-map.ts";
import type { Kernel } from "../passes/share.ts";
import { add, and, type Code, get, int, load, loadAt, set, shiftRight, stepUntil } from "../wasm/code.ts";
import { type FunctionBuilder, V128 } from "../wasm/module.ts";
import {
  gather,
  highHalves,
  laneOf,
  loadSplat,
  loadVector,
  lowHalves,
  SIMD,
  simd,
  splatInt,
  storeLane,
  storeVector,
  transpose,
  zipHigh,
  zipLow,
} from "../wasm/vector.ts";
import { entryAddresses, gatherFrom } from "./expression.ts";
import { KernelWriter, type Source } from "./kernel-writer.ts";

/** In a longer loop, moving values in and out lane by lane is a small part of the work, and unrolling only adds code. */
const MOST_NODES_UNROLLED = 64;

const FOUR = [0, 1, 2, 3];

/** One vector of a loop kernel: four tasks, each in a lane, or one task that has all four lanes for its bundles. */
class LoopVector {
  private readonly writer: KernelWriter;
  private readonly records: Code[];
  private readonly uniforms: Code[];
  /** By lane, then by operand. */
  private readonly readPointers: Code[][];
  private readonly outputPointers: Code[][];
  /** By position. */
  private readonly states = new Map<number, { local: number; addresses: Code[] }>();
  private readonly lines: number[];
  private readonly clock: Code;

  constructor(writer: KernelWriter, lanes: readonly number[]) {
    this.writer = writer;
    this.records = lanes.map((lane) => writer.record(lane));
    this.uniforms = writer.loadUniforms(this.records);
    this.readPointers = this.records.map((record) => writer.readPointers(record));
    this.outputPointers = this.records.map((record) => writer.outputPointers(record));
    this.lines = [...writer.nodes.keys()].filter((position) => writer.nodes[position]!.operation === "line");
    this.clock = this.lines.length > 0 ? get(writer.keep(loadAt(HEADER.clock))) : [];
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

  /** Four samples of four tasks, moved in and out as transposed blocks. */
  fourPacked(): Code {
    const inputs = this.readPointers[0]!.map(() => this.fourLocals());
    const outputs = this.writer.kernel.outputs.map(() => this.fourLocals());
    const loads = inputs.map((locals, read) => [
      locals.map((local, lane) => set(local, loadVector(this.at(this.readPointers[lane]![read]!)))),
      transpose(locals),
    ]);
    const samples = FOUR.map((frame) =>
      this.sample(
        frame,
        inputs.map((locals) => get(locals[frame]!)),
        (vectorOf) =>
          this.writer.kernel.outputs.map((index, at) => set(outputs[at]![frame]!, vectorOf({ from: "node", index }))),
      ),
    );
    const stores = outputs.map((locals, output) => [
      transpose(locals),
      locals.map((local, lane) => storeVector(this.at(this.outputPointers[lane]![output]!), 0, get(local))),
    ]);
    return [loads, samples, stores];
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
        const emit = (vectorOf: (source: Source) => Code): Code =>
          kernel.outputs.map((index, output) =>
            bundles[output]
              ? set(bundles[output][lane]!, vectorOf(sources[index]![0]!))
              : storeLane(target(output), 4 * frame, vectorOf({ from: "node", index }), 0),
          );
        return this.sample(frame, reads, emit, sums);
      });
    });
    // Nothing moves across a store, so they come last and the samples can be interleaved.
    return [samples, sumStores];
  }

  /** Writes the states back. Flushing only where a block ends on the grid keeps the samples the same for any blocks. */
  saveStates(): Code {
    const { nodes } = this.writer;
    const threshold = loadSplat(int(HEADER.flushBelow));
    return [...this.states].map(([position, { local, addresses }]) => {
      const node = nodes[position]!;
      const isTiny = simd(SIMD.less, simd(SIMD.abs, get(local)), threshold);
      return [
        node.detail!.integer ? [] : set(local, simd(SIMD.andNot, get(local), isTiny)),
        addresses.map((address, lane) =>
          node.isBundle ? storeVector(address, 0, get(local)) : storeLane(address, 0, get(local), lane),
        ),
      ];
    });
  }

  private sample(
    frame: number,
    reads: readonly Code[],
    emitOutputs: (vectorOf: (source: Source) => Code) => Code,
    skipped?: ReadonlySet<number>,
  ): Code {
    const { writer, states } = this;
    const lanes = this.records.length;
    const now = splatInt(add(this.clock, add(shiftRight(get(writer.position), 2), int(frame))));
    const inRing = (start: Code, mask: Code, time: Code): Code => entryAddresses(start, simd(SIMD.and, time, mask));
    const remembered = (position: number, [start, mask, age]: readonly Code[]): Code =>
      states.has(position)
        ? get(states.get(position)!.local)
        : gatherFrom(inRing(start!, mask!, simd(SIMD.subtractInt, now, age!)), lanes, writer.scratch);
    const { code, vectorOf } = writer.evaluate({ reads, uniforms: this.uniforms, remembered }, skipped);

    const lineWrites = this.lines.map((position) => {
      const [start, mask, , value] = writer.sources[position]!.map(vectorOf);
      const addressIn = (lane: number): Code => laneOf(get(writer.scratch), lane);
      return [
        set(writer.scratch, inRing(start!, mask!, now)),
        this.records.map((_, lane) => storeLane(addressIn(lane), 0, value!, lane)),
      ];
    });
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

/** Work with feedback, sample by sample, for `lanes` tasks at once: 1, or a multiple of 4. */
export function loopKernel(kernel: Kernel, slots: Int32Array, lanes: number): FunctionBuilder {
  const writer = new KernelWriter(kernel, slots);
  const vectors = Array.from(
    { length: Math.ceil(lanes / 4) },
    (_, vector) => new LoopVector(writer, lanes === 1 ? [0] : FOUR.map((lane) => 4 * vector + lane)),
  );
  const loops: Code[] = [];
  if (writer.nodes.length <= MOST_NODES_UNROLLED) {
    // A wave is a long chain of operations, and it takes eight side by side to keep the processor busy.
    const fours = writer.nodes.some((node) => node.isBundle) && writer.nodes.length <= MOST_NODES_UNROLLED / 2 ? 2 : 1;
    const wholePassesEnd = get(writer.keep(and(get(writer.end), int(-16 * fours))));
    const body = vectors.map((vector) => (lanes === 1 ? vector.severalAlone(fours) : vector.fourPacked()));
    loops.push(stepUntil(writer.position, wholePassesEnd, 16 * fours, body));
  }
  const oneSample = vectors.map((vector) => vector.single());
  loops.push(stepUntil(writer.position, get(writer.end), 4, oneSample));
  return writer.finish(
    loops,
    vectors.map((vector) => vector.saveStates()),
  );
}
