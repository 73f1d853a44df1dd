import { BLOCK_FRAMES, HEADER } from "../memory-map.ts";
import {
  add,
  and,
  below,
  call,
  choose,
  copyMemory,
  equal,
  get,
  int,
  load,
  loadAt,
  multiply,
  not,
  or,
  set,
  stepUntil,
  store,
  subtract,
  when,
  whileDo,
} from "../wasm/code.ts";
import { FunctionBuilder, I32 } from "../wasm/module.ts";

/**
 * Byte offsets in the record of a port, through which a signal enters or leaves a span. `source` and `cursor` are the
 * addresses of two pointers: to the last block's samples, and to their place in the span.
 */
export const PORT = { source: 0, cursor: 4, frameBytes: 8, bytes: 12 } as const;

/** Runs any number of frames. Returns 0 if every channel is finite, and 1 if one may not be. */
export type RunSpan = (frames: number, ports: number, portsEnd: number) => number;

/** A `RunSpan`. With no JavaScript between blocks, a thread has none that the engine would spend time optimising. */
export function spanRunner(runBlock: number): FunctionBuilder {
  const builder = new FunctionBuilder([I32, I32, I32], [I32]);
  const [left, ports, portsEnd] = [0, 1, 2];
  const local = (): number => builder.local();
  const [frames, faults, port, from, to, bytes] = [local(), local(), local(), local(), local(), local()];
  const movePort = [
    set(from, load(load(get(port), PORT.source))),
    set(to, load(load(get(port), PORT.cursor))),
    set(bytes, multiply(get(frames), load(get(port), PORT.frameBytes))),
    when(not(equal(get(from), get(to))), copyMemory(get(to), get(from), get(bytes))),
    store(load(get(port), PORT.cursor), 0, add(get(to), get(bytes))),
  ];
  builder.body = [
    whileDo(get(left), [
      set(frames, subtract(int(BLOCK_FRAMES), and(loadAt(HEADER.clock), int(BLOCK_FRAMES - 1)))),
      set(frames, choose(below(get(left), get(frames)), get(left), get(frames))),
      set(faults, or(get(faults), call(runBlock, get(frames)))),
      set(port, get(ports)),
      stepUntil(port, get(portsEnd), PORT.bytes, movePort),
      set(left, subtract(get(left), get(frames))),
    ]),
    get(faults),
  ];
  return builder;
}
