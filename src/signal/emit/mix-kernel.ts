import { CALL, CELL, HEADER, SILENCE, TASK } from "../memory-map.ts";
import {
  add,
  advance,
  below,
  type Code,
  doWhile,
  equal,
  get,
  int,
  load,
  loadAt,
  not,
  set,
  stepUntil,
  store,
  when,
} from "../wasm/code.ts";
import { FunctionBuilder, V128 } from "../wasm/module.ts";
import { loadSplat, loadVector, SIMD, simd, storeVector } from "../wasm/vector.ts";
import { MIX } from "./records.ts";

const TERMS_PER_PASS = 4;
const TERM_BYTES = 8;

/** Lists the terms that are awake at `list`, and adds them up a few at a time, in order. */
export function mixKernel(list: number): FunctionBuilder {
  const builder = new FunctionBuilder();
  const local = (): number => builder.local();
  const [record, term, listEnd, source, sum, output, position] = [
    local(),
    local(),
    local(),
    local(),
    local(),
    local(),
    local(),
  ];
  const lanes = Array.from({ length: TERMS_PER_PASS }, () => ({ pointer: local(), weight: builder.local(V128) }));
  const writeTerm = (index: number, pointer: Code, weight: Code): Code => [
    store(get(listEnd), TERM_BYTES * index, pointer),
    store(get(listEnd), TERM_BYTES * index + 4, weight),
  ];
  const at = (pointer: number): Code => add(get(pointer), get(position));

  const listTerms = [
    set(term, add(get(record), int(MIX.terms))),
    set(listEnd, int(list)),
    stepUntil(term, load(get(record), MIX.end), TERM_BYTES, [
      set(source, load(load(get(term)), CELL.current)),
      when(not(equal(get(source), int(SILENCE))), [
        writeTerm(0, get(source), load(load(get(term), 4))),
        advance(listEnd, TERM_BYTES),
      ]),
    ]),
    lanes.map((_, index) => writeTerm(index, int(SILENCE), int(0))),
  ];
  const total = lanes.reduce<Code>(
    (code, { pointer, weight }) => simd(SIMD.add, code, simd(SIMD.multiply, loadVector(at(pointer)), get(weight))),
    loadVector(at(sum)),
  );
  const end = local();
  const addTerms = [
    lanes.map(({ pointer, weight }, index) => [
      set(pointer, load(get(term), TERM_BYTES * index)),
      set(weight, loadSplat(get(term), TERM_BYTES * index + 4)),
    ]),
    set(position, int(0)),
    doWhile([storeVector(at(output), 0, total), advance(position, 16)], below(get(position), get(end))),
    set(sum, get(output)),
  ];
  builder.body = [
    set(record, load(get(0), CALL.tasks)),
    set(output, load(get(record), TASK.outputs + CELL.buffer)),
    set(end, loadAt(HEADER.blockBytes)),
    listTerms,
    set(sum, int(SILENCE)),
    set(term, int(list)),
    stepUntil(term, get(listEnd), TERM_BYTES * TERMS_PER_PASS, addTerms),
    store(get(record), TASK.outputs + CELL.current, get(sum)),
  ];
  return builder;
}
