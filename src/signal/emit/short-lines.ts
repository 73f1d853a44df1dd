import { BLOCK_FRAMES, HEADER } from "../memory-map.ts";
import { and, below, type Code, get, int, loadAt, set, subtract } from "../wasm/code.ts";
import { V128 } from "../wasm/module.ts";
import { gather, laneOf, SIMD, simd, splatInt, storeLane } from "../wasm/vector.ts";
import { entryAddresses, gatherFrom } from "./expression.ts";
import type { KernelWriter, Source } from "./kernel-writer.ts";
import { ringPointer } from "./stream-kernel.ts";

/** Addresses are by lane, at the loop's position. A block never crosses the end of a ring, so writing never wraps. */
interface Line {
  fed: Source;
  fedLocal: number;
  writeAddresses: Code[];
}

/** A line whose time holds still for the block. It is read ahead of the sample, like a buffer. */
interface SteadyLine {
  operands: Code[];
  local: number;
  readAddresses: Code[];
}

/**
 * The delay lines inside one vector of a loop kernel. They are read and written a word at a time, since a vector that is
 * read back soon after it was written, at another offset, stalls the processor.
 */
export class ShortLines {
  /** That no steady line wraps while this block reads it. */
  readonly conditions: Code[] = [];
  private readonly writer: KernelWriter;
  private readonly lanes: number;
  private readonly lines: Line[] = [];
  /** By position. */
  private readonly steady = new Map<number, SteadyLine>();
  /** The local that holds the sample's time in every lane. */
  private now = 0;

  constructor(writer: KernelWriter, uniforms: readonly Code[], lanes: number) {
    this.writer = writer;
    this.lanes = lanes;
    writer.nodes.forEach((node, position) => {
      if (node.operation === "line") this.add(position, uniforms);
    });
  }

  /** Reads the steady lines, at the cost of working out each address. */
  readAnywhere(): Code {
    return [...this.steady.values()].map(({ operands, local }) => set(local, this.read(operands)));
  }

  /** Reads the steady lines where `conditions` hold. `frame` counts from the loop's position. */
  readInOnePiece(frame: number): Code {
    return [...this.steady.values()].map(({ readAddresses, local }) => set(local, gather(readAddresses, 4 * frame)));
  }

  valueOf(position: number, operands: readonly Code[]): Code {
    const steady = this.steady.get(position);
    return steady ? get(steady.local) : this.read(operands);
  }

  /** Keeps what `write` needs, and moves the time on. */
  endSample(vectorOf: (source: Source) => Code): Code {
    if (this.lines.length === 0) return [];
    const kept = this.lines.map(({ fed, fedLocal }) => set(fedLocal, vectorOf(fed)));
    return [kept, set(this.now, simd(SIMD.addInt, get(this.now), splatInt(int(1))))];
  }

  write(frame: number): Code {
    return this.lines.map(({ fedLocal, writeAddresses }) =>
      writeAddresses.map((address, lane) => storeLane(address, 4 * frame, get(fedLocal), lane)),
    );
  }

  private add(position: number, uniforms: readonly Code[]): void {
    const { writer } = this;
    const sources = writer.sources[position]!;
    const isSteady = sources[2]!.from === "uniform";
    const operands = sources.slice(0, isSteady ? 3 : 2).map(({ index }) => uniforms[index]!);
    const inLanes = (build: (start: Code, mask: Code, age: Code) => Code): Code[] =>
      Array.from({ length: this.lanes }, (_, lane) =>
        build(...(operands.map((operand) => laneOf(operand, lane)) as [Code, Code, Code])),
      );
    const addressAt = (start: Code, mask: Code, age: Code): Code =>
      writer.at(get(writer.keep(ringPointer(start, mask, age))));
    const clock = loadAt(HEADER.clock);

    this.now ||= writer.keep(splatInt(clock), V128);
    const writeAddresses = inLanes((start, mask) => addressAt(start, mask, int(0)));
    this.lines.push({ fed: sources[3]!, fedLocal: writer.builder.local(V128), writeAddresses });
    if (!isSteady) return;
    this.steady.set(position, { operands, local: writer.builder.local(V128), readAddresses: inLanes(addressAt) });
    this.conditions.push(
      ...inLanes((_, mask, age) => below(and(subtract(clock, age), mask), subtract(mask, int(BLOCK_FRAMES - 2)))),
    );
  }

  private read([start, mask, age]: readonly Code[]): Code {
    const index = simd(SIMD.and, simd(SIMD.subtractInt, get(this.now), age!), mask!);
    return gatherFrom(entryAddresses(start!, index), this.lanes, this.writer.scratch);
  }
}
