import { Fault } from "../errors.ts";
import type { HeapObject } from "../heap.ts";
import type { Machine } from "../machine.ts";
import { cellOf, formatFloat } from "../numbers.ts";
import { natives, type Primitive } from "../primitive.ts";

export const SAMPLE_RATE = 44100;
export const BLOCK_FRAMES = 32;

/** One block of mono samples. Oscillators, envelopes and nodes are buffers with more state. */
export class Block implements HeapObject {
  static readonly description: string = "a buffer";
  readonly description: string = (this.constructor as typeof Block).description;
  readonly bytes: number = 512;
  readonly samples: Float32Array = new Float32Array(BLOCK_FRAMES);

  save(): () => void {
    const [fields, samples] = [{ ...this }, this.samples.slice()];
    return () => Object.assign(this, fields).samples.set(samples);
  }
}

/** Two buffers as the left and the right of one sound. */
export class StereoPair implements HeapObject {
  static readonly description = "a stereo pair";
  readonly description: string = StereoPair.description;
  readonly bytes: number = 128;
  readonly holds: readonly [number, number];
  readonly left: Float32Array;
  readonly right: Float32Array;

  constructor(machine: Machine, left: number, right: number) {
    this.holds = [left, right];
    this.left = objectAt(machine, left, Block).samples;
    this.right = objectAt(machine, right, Block).samples;
  }
}

type Kind<T> = (abstract new (...parameters: never[]) => T) & { description: string };

export function objectAt<T>(machine: Machine, cell: number, kind: Kind<T>): T {
  const value = machine.heap.get(cell);
  if (value instanceof kind) return value;
  throw machine.wrongType(kind.description, cell);
}

export const popObject = <T>(machine: Machine, kind: Kind<T>): T => objectAt(machine, machine.pop(), kind);

/** The object on top of the stack, which stays there. */
export function topObject<T>(machine: Machine, kind: Kind<T>): T {
  const cell = machine.pop();
  machine.push(cell);
  return objectAt(machine, cell, kind);
}

export const pushObject = (machine: Machine, object: HeapObject): void => machine.push(machine.heap.add(object));

/** Pops a buffer, or a float that stands for a buffer full of it, into `samples`. */
export function popInto(machine: Machine, samples: Float32Array): void {
  const cell = machine.pop();
  if (machine.heap.get(cell) !== undefined) samples.set(objectAt(machine, cell, Block).samples);
  else {
    machine.push(cell);
    samples.fill(machine.popFloat());
  }
}

/** Changes the buffer on top of the stack, or both sides of the pair there. */
function changeTop(
  machine: Machine,
  change: (target: Float32Array, source: Float32Array) => void,
  source: Block | StereoPair,
): void {
  const cell = machine.pop();
  const pair = machine.heap.get(cell);
  machine.push(cell);
  if (pair instanceof StereoPair) {
    change(pair.left, source instanceof Block ? source.samples : source.left);
    if (pair.right !== pair.left) change(pair.right, source instanceof Block ? source.samples : source.right);
  } else if (source instanceof Block) change(objectAt(machine, cell, Block).samples, source.samples);
  else throw new Fault("wrong type", "a stereo pair does not fit into a mono buffer: take its left or right");
}

function popSound(machine: Machine): Block | StereoPair {
  const cell = machine.pop();
  const value = machine.heap.get(cell);
  return value instanceof StereoPair ? value : objectAt(machine, cell, Block);
}

function copy(target: Float32Array, source: Float32Array): void {
  target.set(source);
}

function add(target: Float32Array, source: Float32Array): void {
  for (let i = 0; i < BLOCK_FRAMES; i++) target[i]! += source[i]!;
}

function multiply(target: Float32Array, source: Float32Array): void {
  for (let i = 0; i < BLOCK_FRAMES; i++) target[i]! *= source[i]!;
}

export function bufferWords(): Primitive[] {
  const scratch = new Block();
  const popConstant = (machine: Machine): Block => {
    scratch.samples.fill(machine.popFloat());
    return scratch;
  };
  return natives({
    buf: (machine) => pushObject(machine, new Block()),
    "b!"(machine) {
      const target = machine.pop();
      const constant = popConstant(machine);
      machine.push(target);
      changeTop(machine, copy, constant);
    },
    "b+!": (machine) => changeTop(machine, add, popSound(machine)),
    "b*!": (machine) => changeTop(machine, multiply, popSound(machine)),
    "b-copy": (machine) => changeTop(machine, copy, popSound(machine)),
    "b-scale": (machine) => changeTop(machine, multiply, popConstant(machine)),
    "b-offset": (machine) => changeTop(machine, add, popConstant(machine)),
    ".b"(machine) {
      const numbers = Array.from(popObject(machine, Block).samples, (sample) => `${formatFloat(cellOf(sample))} `);
      machine.print(`${numbers.join("")}\n`);
    },
    ">stereo"(machine) {
      const right = machine.pop();
      pushObject(machine, new StereoPair(machine, machine.pop(), right));
    },
    left: (machine) => machine.push(popObject(machine, StereoPair).holds[0]),
    right: (machine) => machine.push(popObject(machine, StereoPair).holds[1]),
    ">pan"(machine) {
      pushObject(machine, new StereoPair(machine, machine.heap.add(new Block()), machine.heap.add(new Block())));
    },
    pan(machine) {
      const positions = scratch.samples;
      popInto(machine, positions);
      const { samples } = popObject(machine, Block);
      const { left, right } = topObject(machine, StereoPair);
      for (let i = 0; i < BLOCK_FRAMES; i++) {
        const [sample, share] = [samples[i]!, Math.max(0, Math.min(1, positions[i]!)) / 2];
        left[i] = sample * Math.sqrt(0.5 - share);
        right[i] = sample * Math.sqrt(share);
      }
    },
  });
}
