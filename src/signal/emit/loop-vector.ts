import { type Code, get, load, set, toBytes } from "../wasm/code.ts";
import { V128 } from "../wasm/module.ts";
import {
  gather,
  highHalves,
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
import { flushed, sumLanes } from "./expression.ts";
import type { KernelWriter, Source } from "./kernel-writer.ts";
import { ShortLines } from "./short-lines.ts";

export const FOUR: readonly number[] = [0, 1, 2, 3];

/** A buffer of each lane, and the local through which one sample of them enters or leaves the loop's body. */
interface Port {
  /** By lane, at the loop's position. */
  addresses: Code[];
  local: number;
}

/** One vector of a loop kernel: four tasks, each in a lane, or one task that has all four lanes for its bundles. */
export class LoopVector {
  private readonly writer: KernelWriter;
  private readonly inputs: Port[];
  /** The local of a sum holds the bundle, since four bundles in a row can be summed for little more than one. */
  private readonly outputs: (Port & { isSum: boolean })[];
  /** By position. */
  private readonly states = new Map<number, { local: number; addresses: Code[] }>();
  private readonly lines: ShortLines;
  /** One sample. Every loop and every unrolled copy uses these same bytes. */
  private readonly body: Code;

  constructor(writer: KernelWriter, lanes: readonly number[]) {
    const { kernel, nodes, sources } = writer;
    const records = lanes.map((lane) => writer.record(lane));
    const uniforms = writer.loadUniforms(records);
    const portsOf = (byLane: Code[][]): Port[] =>
      byLane[0]!.map((_, index) => ({
        addresses: byLane.map((pointers) => writer.at(pointers[index]!)),
        local: writer.builder.local(V128),
      }));
    const isFinalSum = (position: number): boolean =>
      nodes[position]!.operation === "sumLanes" &&
      !sources.some((inputs) => inputs.some(({ from, index }) => from === "node" && index === position));

    this.writer = writer;
    this.inputs = portsOf(records.map((record) => writer.readPointers(record)));
    this.outputs = portsOf(records.map((record) => writer.outputPointers(record))).map((port, index) => ({
      ...port,
      isSum: isFinalSum(kernel.outputs[index]!),
    }));
    this.lines = new ShortLines(writer, uniforms, lanes.length);
    nodes.forEach((node, position) => {
      if (node.operation !== "state") return;
      const addresses = records.map((record) => load(record, writer.offsets.states + 4 * this.states.size));
      const local = writer.keep(node.isBundle ? loadVector(addresses[0]!) : gather(addresses), V128);
      this.states.set(position, { local, addresses });
    });
    this.body = this.writeBody(uniforms);
  }

  /** What must hold for a block to be run by `fourPacked` or `severalAlone`. */
  get conditions(): Code[] {
    return this.lines.conditions;
  }

  /** One sample, moved in and out lane by lane. */
  single(): Code {
    return [
      this.inputs.map(({ addresses, local }) => set(local, gather(addresses))),
      [this.lines.readAnywhere(), this.body, this.lines.write(0)],
      this.outputs.map(({ addresses, local, isSum }) => {
        const value = isSum ? sumLanes(get(local), this.writer.scratch) : get(local);
        return addresses.map((address, lane) => storeLane(address, 0, value, lane));
      }),
    ];
  }

  /** Four samples of four tasks, moved in and out as transposed blocks. */
  fourPacked(): Code {
    const loaded = this.inputs.map(() => this.fourLocals());
    const results = this.outputs.map(() => this.fourLocals());
    return [
      this.inputs.map(({ addresses }, input) => [
        loaded[input]!.map((local, lane) => set(local, loadVector(addresses[lane]!))),
        transpose(loaded[input]!),
      ]),
      FOUR.map((frame) => [
        this.inputs.map(({ local }, input) => set(local, get(loaded[input]![frame]!))),
        this.sample(frame),
        this.outputs.map(({ local }, output) => set(results[output]![frame]!, get(local))),
      ]),
      this.outputs.map(({ addresses }, output) => [
        transpose(results[output]!),
        results[output]!.map((local, lane) => storeVector(addresses[lane]!, 0, get(local))),
      ]),
    ];
  }

  /** Some fours of samples of one task. */
  severalAlone(fours: number): Code {
    const samples: Code[] = [];
    const sums: Code[] = [];
    for (let first = 0; first < 4 * fours; first += 4) {
      const bundles = this.outputs.map(({ addresses, isSum }) => {
        if (!isSum) return undefined;
        const locals = this.fourLocals();
        sums.push(storeVector(addresses[0]!, 4 * first, sumEach(locals)));
        return locals;
      });
      for (let frame = first; frame < first + 4; frame++) {
        samples.push(
          this.inputs.map(({ addresses, local }) => set(local, gather(addresses, 4 * frame))),
          this.sample(frame),
          this.outputs.map(({ addresses, local }, output) =>
            bundles[output]
              ? set(bundles[output][frame - first]!, get(local))
              : storeLane(addresses[0]!, 4 * frame, get(local), 0),
          ),
        );
      }
    }
    // Nothing moves across a store, so the sums come last and the samples can be interleaved.
    return [samples, sums];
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

  private sample(frame: number): Code {
    return [this.lines.readInOnePiece(frame), this.body, this.lines.write(frame)];
  }

  private writeBody(uniforms: readonly Code[]): Code {
    const { writer, states, lines, outputs } = this;
    const positions = writer.kernel.outputs;
    const reads = this.inputs.map(({ local }) => get(local));
    const remembered = (position: number, operands: readonly Code[]): Code =>
      states.has(position) ? get(states.get(position)!.local) : lines.valueOf(position, operands);
    const sums = new Set(positions.filter((_, output) => outputs[output]!.isSum));
    const { code, vectorOf } = writer.evaluate({ reads, uniforms, remembered }, sums);
    const sourceOf = (index: number): Source =>
      sums.has(index) ? writer.sources[index]![0]! : { from: "node", index };
    return toBytes(
      code,
      outputs.map(({ local }, output) => set(local, vectorOf(sourceOf(positions[output]!)))),
      lines.endSample(vectorOf),
      // One state may feed another, so all new values go on the stack before any is set.
      [...states.keys()].map((position) => vectorOf(writer.sources[position]![0]!)),
      [...states.values()].reverse().map(({ local }) => set(local, [])),
    );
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
