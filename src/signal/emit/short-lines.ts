import { BLOCK_FRAMES, HEADER } from "../memory-map.ts";
import { add, and, below, type Code, get, int, loadAt, set, shiftRight, subtract } from "../wasm/code.ts";
import { laneOf, SIMD, simd, splatInt, storeLane } from "../wasm/vector.ts";
import { entryAddresses, gatherFrom } from "./expression.ts";
import type { KernelWriter } from "./kernel-writer.ts";
import { ringPointer } from "./stream-kernel.ts";

/** A line whose time holds still for the block, so that it can be read and written like a buffer. Pointers are by lane. */
export interface SteadyLine {
  position: number;
  readPointers: Code[];
  writePointers: Code[];
  /** Whether every lane is at least four frames long, and reads this block without wrapping. */
  isUsable: Code;
}

/** The delay lines inside one vector of a loop kernel. */
export class ShortLines {
  readonly positions: number[];
  private readonly writer: KernelWriter;
  private readonly lanes: number[];
  private readonly clock: Code;

  constructor(writer: KernelWriter, laneCount: number) {
    this.writer = writer;
    this.lanes = Array.from({ length: laneCount }, (_, lane) => lane);
    this.positions = [...writer.nodes.keys()].filter((position) => writer.nodes[position]!.operation === "line");
    this.clock = this.positions.length > 0 ? get(writer.keep(loadAt(HEADER.clock))) : [];
  }

  /** Reads at any age, lane by lane. `frame` counts from the loop's position. */
  read([start, mask, age]: readonly Code[], frame: number): Code {
    const addresses = this.addresses(start!, mask!, simd(SIMD.subtractInt, this.now(frame), age!));
    return gatherFrom(addresses, this.lanes.length, this.writer.scratch);
  }

  write([start, mask, , value]: readonly Code[], frame: number): Code {
    const { scratch } = this.writer;
    return [
      set(scratch, this.addresses(start!, mask!, this.now(frame))),
      this.lanes.map((lane) => storeLane(laneOf(get(scratch), lane), 0, value!, lane)),
    ];
  }

  findSteady(uniforms: readonly Code[]): SteadyLine[] {
    const { writer } = this;
    const steady = this.positions.filter((position) => writer.sources[position]![2]!.from === "uniform");
    return steady.map((position) => {
      const inLanes = (build: (start: Code, mask: Code, age: Code) => Code): Code[] =>
        this.lanes.map((lane) => {
          const [start, mask, age] = writer.sources[position]!.slice(0, 3).map(({ index }) =>
            laneOf(uniforms[index]!, lane),
          );
          return build(start!, mask!, age!);
        });
      const checks = inLanes((_, mask, age) =>
        and(below(int(3), age), below(and(subtract(this.clock, age), mask), subtract(mask, int(BLOCK_FRAMES)))),
      );
      return {
        position,
        readPointers: inLanes((start, mask, age) => get(writer.keep(ringPointer(start, mask, age)))),
        writePointers: inLanes((start, mask) => get(writer.keep(ringPointer(start, mask, int(0))))),
        isUsable: checks.reduce((all, check) => and(all, check)),
      };
    });
  }

  private now(frame: number): Code {
    return splatInt(add(this.clock, add(shiftRight(get(this.writer.position), 2), int(frame))));
  }

  private addresses(start: Code, mask: Code, time: Code): Code {
    return entryAddresses(start, simd(SIMD.and, time, mask));
  }
}
