import { BLOCK_FRAMES, CALL, CELL, HEADER } from "../memory-map.ts";
import type { Layout } from "../passes/layout.ts";
import {
  add,
  advance,
  and,
  below,
  type Code,
  call,
  choose,
  float,
  get,
  int,
  load,
  loadAt,
  not,
  or,
  set,
  shiftLeft,
  shiftRight,
  stepUntil,
  storeAt,
  when,
  whileDo,
} from "../wasm/code.ts";
import { callIndirect, FunctionBuilder, I32, type ModuleBuilder, V128 } from "../wasm/module.ts";
import { loadVector, SIMD, simd, storeLane, storeVector, zipHigh, zipLow } from "../wasm/vector.ts";
import { planner } from "./planner.ts";
import type { Records } from "./records.ts";
import { addSettle } from "./sleep.ts";

/** Far above the denormal numbers, and far below hearing. */
const FLUSH_BELOW = 1e-15;
const FLOAT_TO_BITS = 0xbc;

/** What a compiled module exports. `run` is the three others in a row; a profile times them one by one. */
export interface Runtime {
  memory: WebAssembly.Memory;
  /** Runs one block. Returns 0 if every channel is finite, and 1 if one may not be. */
  run(frames: number): number;
  beginBlock(frames: number): void;
  runCall(address: number): void;
  endBlock(): number;
}

const isOnGrid = (time: Code): Code => not(and(time, int(BLOCK_FRAMES - 1)));

function beginBlock(updateControls: Code, settle: number, plan: number): FunctionBuilder {
  const builder = new FunctionBuilder();
  const clock = loadAt(HEADER.clock);
  const changed = loadAt(HEADER.changed);
  builder.body = [
    storeAt(HEADER.blockBytes, shiftLeft(get(0), 2)),
    storeAt(HEADER.flushBelow, choose(isOnGrid(add(clock, get(0))), [float(FLUSH_BELOW), FLOAT_TO_BITS], int(0))),
    when(changed, updateControls),
    when(or(changed, isOnGrid(clock)), call(settle, isOnGrid(clock))),
    storeAt(HEADER.changed, int(0)),
    when(loadAt(HEADER.planIsStale), call(plan)),
  ];
  return builder;
}

/** Interleaves the channels, looks for NaN and infinity on the way, and moves the clock on. */
function endBlock(cells: readonly number[], frames: number): FunctionBuilder {
  const builder = new FunctionBuilder([], [I32]);
  const [position, end, target, faults] = [builder.local(), builder.local(), builder.local(), builder.local(V128)];
  const channels = cells.map((cell) => ({ cell, pointer: builder.local(), samples: builder.local(V128) }));
  const [left, right] = channels.map(({ samples }) => get(samples));
  const interleave =
    channels.length === 2
      ? [storeVector(get(target), 0, zipLow(left!, right!)), storeVector(get(target), 16, zipHigh(left!, right!))]
      : channels.map(({ samples }, channel) =>
          [0, 1, 2, 3].map((frame) =>
            storeLane(get(target), 4 * (frame * cells.length + channel), get(samples), frame),
          ),
        );
  builder.body = [
    channels.map(({ cell, pointer }) => set(pointer, loadAt(cell + CELL.current))),
    set(end, loadAt(HEADER.blockBytes)),
    set(target, int(frames)),
    stepUntil(position, get(end), 16, [
      channels.map(({ pointer, samples }) => [
        set(samples, loadVector(add(get(pointer), get(position)))),
        set(faults, simd(SIMD.or, get(faults), simd(SIMD.subtract, get(samples), get(samples)))),
      ]),
      interleave,
      advance(target, 16 * cells.length),
    ]),
    storeAt(HEADER.clock, add(loadAt(HEADER.clock), shiftRight(get(end), 2))),
    simd(SIMD.anyTrue, get(faults)),
  ];
  return builder;
}

/** Adds the functions of `Runtime`. `channels` are the cells of the signals to interleave. */
export function addRuntime(
  module: ModuleBuilder,
  layout: Layout,
  records: Records,
  updateControls: Code,
  channels: readonly number[],
): void {
  const settle = addSettle(module, records.sleepers);
  const plan = module.add(planner(records.steps, layout.plan));
  const begin = module.add(beginBlock(updateControls, settle, plan), "beginBlock");
  const end = module.add(endBlock(channels, layout.frames), "endBlock");
  const invoke = (address: Code): Code => callIndirect(load(address, CALL.kernel), address);

  const runCall = new FunctionBuilder();
  runCall.body = invoke(get(0));
  module.add(runCall, "runCall");

  const run = new FunctionBuilder([I32], [I32]);
  const next = run.local();
  run.body = [
    call(begin, get(0)),
    set(next, int(layout.plan)),
    whileDo(below(get(next), loadAt(HEADER.planEnd)), [invoke(get(next)), set(next, load(get(next), CALL.end))]),
    call(end),
  ];
  module.add(run, "run");
}
