import { CALL, CELL, HEADER, TASK } from "../memory-map.ts";
import type { Task } from "../passes/cluster.ts";
import type { Kernel } from "../passes/share.ts";
import { AUDIO, remembers, type Signal } from "../signal.ts";
import { add, type Code, get, int, load, loadAt, set, toBytes } from "../wasm/code.ts";
import { FunctionBuilder, I32, V128 } from "../wasm/module.ts";
import { gather, loadVector } from "../wasm/vector.ts";
import { expression } from "./expression.ts";
import { type OperandOffsets, operandOffsets } from "./records.ts";

/** Deeper expressions get a local, which bounds the recursion that turns them into bytes. */
const DEEPEST_EXPRESSION = 12;

/** A node of the kernel, or one of its operands, by position. */
export interface Source {
  from: "node" | "read" | "uniform";
  index: number;
}

/** The vectors that one evaluation of a kernel's nodes starts from. */
export interface Values {
  reads: readonly Code[];
  uniforms: readonly Code[];
  /** By position, for states and lines. */
  remembered: (position: number, operands: readonly Code[]) => Code;
}

export interface Evaluation {
  code: Code;
  /** The vector of an operand or of a node that is an output, or is fed to a state, a line or a store. */
  vectorOf(source: Source): Code;
}

/** What the writers of all kinds of kernel share. A kernel's one parameter is the address of its call in the plan. */
export class KernelWriter {
  readonly builder: FunctionBuilder = new FunctionBuilder();
  /** Runs once per call, before the loop over the block. */
  private prologue: Code[] = [];
  readonly nodes: readonly Signal[];
  /** By position: where the node's inputs come from. */
  readonly sources: Source[][];
  readonly offsets: OperandOffsets;
  /** The byte offset in the buffers that the loop has reached, and where it ends. */
  readonly position: number;
  readonly end: number;
  readonly scratch: number;
  readonly kernel: Kernel;
  private readonly slots: Int32Array;
  private readonly uses: Int32Array;
  private readonly locals: number[] = [];
  private readonly sharedUniforms: Code[] = [];

  constructor(kernel: Kernel, slots: Int32Array) {
    this.kernel = kernel;
    this.slots = slots;
    this.nodes = kernel.tasks[0]!.nodes;
    this.sources = findSources(kernel.tasks[0]!, kernel.uniformUses);
    this.offsets = operandOffsets(kernel);
    this.position = this.builder.local();
    this.end = this.keep(loadAt(HEADER.blockBytes));
    this.scratch = this.builder.local(V128);
    this.uses = this.countUses();
  }

  /** A local that is set in the prologue. */
  keep(value: Code, type: number = I32): number {
    const local = this.builder.local(type);
    this.prologue.push(set(local, value));
    return local;
  }

  /** The address that the loop has reached in a buffer. */
  at(pointer: Code): Code {
    return add(pointer, get(this.position));
  }

  /** The record of the task in a lane. */
  record(lane: number): Code {
    return get(this.keep(load(get(0), CALL.tasks + 4 * lane)));
  }

  readPointers(record: Code): Code[] {
    const { reads } = this.kernel.tasks[0]!;
    return reads.map((_, index) => get(this.keep(load(load(record, this.offsets.reads + 4 * index), CELL.current))));
  }

  outputPointers(record: Code): Code[] {
    return this.kernel.outputs.map((_, at) =>
      get(this.keep(load(record, TASK.outputs + CELL.bytes * at + CELL.buffer))),
    );
  }

  /** The uniforms of four tasks, one in each lane, or of one task in all lanes. */
  loadUniforms(records: readonly Code[]): Code[] {
    let offset = this.offsets.uniforms - 4;
    return this.kernel.uniforms.map(({ signals, isShared }, index) => {
      const { id, isBundle } = signals[0]!;
      const hold = (addresses: Code[]): Code =>
        get(this.keep(isBundle ? loadVector(addresses[0]!) : gather(addresses), V128));
      if (isShared) {
        this.sharedUniforms[index] ??= hold([int(this.slots[id]!)]);
        return this.sharedUniforms[index];
      }
      offset += 4;
      return hold(records.map((record) => load(record, offset)));
    });
  }

  /** Works out every node once. Nodes at `skipped` positions are left to the caller. */
  evaluate(values: Values, skipped?: ReadonlySet<number>): Evaluation {
    const code: Code[] = [];
    const results: Code[] = [];
    const depths: number[] = [];
    const vectorOf = ({ from, index }: Source): Code =>
      (from === "node" ? results : from === "read" ? values.reads : values.uniforms)[index]!;
    this.nodes.forEach((node, position) => {
      if (node.operation === "store" || skipped?.has(position)) return;
      const sources = this.sources[position]!;
      const operands: Code[] = [];
      let depth = 0;
      for (let at = 0; at < sources.length - (remembers(node) ? 1 : 0); at++) {
        const source = sources[at]!;
        operands.push(vectorOf(source));
        if (source.from === "node") depth = Math.max(depth, depths[source.index]!);
      }
      const value = remembers(node) ? values.remembered(position, operands) : expression(node, operands, this.scratch);
      const isInline = node.operation === "state" || (this.uses[position] === 1 && depth < DEEPEST_EXPRESSION);
      depths[position] = isInline ? depth + 1 : 0;
      if (isInline) results[position] = value;
      else {
        this.locals[position] ??= this.builder.local(V128);
        code.push(set(this.locals[position], value));
        results[position] = get(this.locals[position]);
      }
    });
    return { code, vectorOf };
  }

  /** A function of the prologue so far and this body. More can be added afterwards, for a wider function. */
  finish(...body: Code[]): FunctionBuilder {
    this.prologue = [toBytes(this.prologue)];
    return this.builder.fork(toBytes(this.prologue, body));
  }

  /** Only a value that one plain expression uses can be written inside it. Others count as used twice. */
  private countUses(): Int32Array {
    const uses = new Int32Array(this.nodes.length);
    for (const position of this.kernel.outputs) uses[position] = 2;
    this.nodes.forEach((node, position) => {
      const isPlain = !remembers(node) && node.operation !== "store";
      if (!isPlain) uses[position]! += 2;
      for (const { from, index } of this.sources[position]!) if (from === "node") uses[index]! += isPlain ? 1 : 2;
    });
    return uses;
  }
}

function findSources({ nodes, reads }: Task, uniformUses: readonly number[]): Source[][] {
  const known = new Map<Signal, Source>();
  for (let index = 0; index < nodes.length; index++) known.set(nodes[index]!, { from: "node", index });
  for (let index = 0; index < reads.length; index++) known.set(reads[index]!, { from: "read", index });
  let use = 0;
  return nodes.map(({ inputs }) =>
    inputs.map((input) => (input.rate === AUDIO ? known.get(input)! : { from: "uniform", index: uniformUses[use++]! })),
  );
}
