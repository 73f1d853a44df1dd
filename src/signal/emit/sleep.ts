import { BLOCK_BYTES, BLOCK_FRAMES, HEADER, SLEEPER } from "../memory-map.ts";
import type { Span } from "../passes/layout.ts";
import {
  add,
  and,
  below,
  type Code,
  call,
  choose,
  clearMemory,
  get,
  int,
  load,
  loadAt,
  not,
  or,
  returning,
  set,
  shiftLeft,
  stepUntil,
  store,
  storeAt,
  subtract,
  when,
  whileDo,
  xor,
} from "../wasm/code.ts";
import { FunctionBuilder, I32, type ModuleBuilder } from "../wasm/module.ts";

/** Visits the values of the sleeper in parameter 0, then its rings. `entry` points at each in turn. */
const eachPart = (entry: number, onValue: Code, onRing: Code): Code => [
  set(entry, add(get(0), int(SLEEPER.values))),
  stepUntil(entry, load(get(0), SLEEPER.valuesEnd), 4, onValue),
  stepUntil(entry, load(get(0), SLEEPER.end), 8, onRing),
];

/** (sleeper) → whether one of its values, or the last block written to one of its rings, is over its threshold. */
function isLoud(): FunctionBuilder {
  const builder = new FunctionBuilder([I32], [I32]);
  const [entry, sample, end] = [builder.local(), builder.local(), builder.local()];
  // Without their signs floats order as their bits do, and NaN counts as loud.
  const check = (address: Code): Code =>
    when(below(load(get(0), SLEEPER.threshold), and(load(address), int(0x7fffffff))), returning(int(1)));
  const lastBlock = shiftLeft(subtract(loadAt(HEADER.clock), int(BLOCK_FRAMES)), 2);
  const checkRing = [
    set(sample, add(load(get(entry)), and(lastBlock, subtract(load(get(entry), 4), int(1))))),
    set(end, add(get(sample), int(BLOCK_BYTES))),
    stepUntil(sample, get(end), 4, check(get(sample))),
  ];
  builder.body = [eachPart(entry, check(load(get(entry))), checkRing), int(0)];
  return builder;
}

/** (sleeper) Empties a tail, so that it is as silent as its readers take it to be. */
function clearTail(): FunctionBuilder {
  const builder = new FunctionBuilder();
  const entry = builder.local();
  const clearRing = clearMemory(load(get(entry)), add(load(get(entry), 4), int(BLOCK_BYTES)));
  builder.body = eachPart(entry, store(load(get(entry)), 0, int(0)), clearRing);
  return builder;
}

/**
 * Adds the function (isOnGrid) that brings the `awake` bits up to date. Tails fall asleep only on the grid, so that the
 * moment does not depend on the blocks that the caller asks for.
 */
export function addSettle(module: ModuleBuilder, sleepers: Span): number {
  const loud = module.add(isLoud());
  const clear = module.add(clearTail());
  const builder = new FunctionBuilder();
  const [sleeper, bits, was, now] = [builder.local(), builder.local(), builder.local(), builder.local()];
  const field = (offset: number): Code => load(get(sleeper), offset);
  const setQuietBlocks = (count: Code): Code => store(get(sleeper), SLEEPER.quietBlocks, count);
  const wakeIf = (condition: Code): Code => set(now, choose(condition, field(SLEEPER.bit), int(0)));

  const settleRest = when(or(get(was), loadAt(HEADER.changed)), wakeIf(call(loud, get(sleeper))));
  const letTailDie = [
    setQuietBlocks(choose(call(loud, get(sleeper)), int(0), add(field(SLEEPER.quietBlocks), int(1)))),
    wakeIf(below(field(SLEEPER.quietBlocks), field(SLEEPER.blocksNeeded))),
    when(not(get(now)), call(clear, get(sleeper))),
  ];
  const settleTail = when(
    and(get(bits), field(SLEEPER.inputs)),
    [set(now, field(SLEEPER.bit)), setQuietBlocks(int(0))],
    when(get(was), when(get(0), letTailDie)),
  );
  const record = when(xor(get(was), get(now)), [
    store(field(SLEEPER.awake), 0, xor(get(bits), field(SLEEPER.bit))),
    storeAt(HEADER.planIsStale, int(1)),
  ]);
  builder.body = [
    set(sleeper, int(sleepers.start)),
    whileDo(below(get(sleeper), int(sleepers.end)), [
      set(bits, load(field(SLEEPER.awake))),
      set(was, and(get(bits), field(SLEEPER.bit))),
      set(now, get(was)),
      when(field(SLEEPER.threshold), settleTail, settleRest),
      record,
      set(sleeper, field(SLEEPER.end)),
    ]),
  ];
  return module.add(builder);
}
