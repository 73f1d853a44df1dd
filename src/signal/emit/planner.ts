import { CALL, CELL, HEADER, SILENCE, STEP, TASK } from "../memory-map.ts";
import type { Span } from "../passes/layout.ts";
import {
  add,
  advance,
  and,
  below,
  type Code,
  choose,
  equal,
  get,
  int,
  load,
  set,
  shiftLeft,
  shiftRight,
  stepUntil,
  store,
  storeAt,
  subtract,
  when,
  whileDo,
} from "../wasm/code.ts";
import { FunctionBuilder } from "../wasm/module.ts";

/**
 * The function that turns the schedule into the plan: the calls to make for each block while the same tasks are awake.
 * It packs those tasks into lanes, and points the outputs of the others at silence.
 */
export function planner(steps: Span, plan: number): FunctionBuilder {
  const builder = new FunctionBuilder([]);
  const local = (): number => builder.local();
  const [step, entry, task, isAwake, cell, call, filled] = [
    local(),
    local(),
    local(),
    local(),
    local(),
    local(),
    local(),
  ];
  const lanes = load(get(step), STEP.lanes);
  const addTask = (record: Code): Code => [
    store(add(get(call), shiftLeft(get(filled), 2)), CALL.tasks, record),
    advance(filled, 1),
  ];
  const closeCall = [
    // A spare lane repeats the first task, and so writes the same values to the same places.
    when(below(int(1), lanes), whileDo(and(get(filled), int(3)), addTask(load(get(call), CALL.tasks)))),
    // A kernel's functions for one, two and more vectors follow each other.
    store(get(call), CALL.kernel, add(load(get(step), STEP.kernel), shiftRight(subtract(get(filled), int(1)), 2))),
    store(get(call), CALL.end, add(add(get(call), int(CALL.tasks)), shiftLeft(get(filled), 2))),
    set(call, load(get(call), CALL.end)),
    set(filled, int(0)),
  ];
  const pointOutput = store(get(cell), CELL.current, choose(get(isAwake), load(get(cell), CELL.buffer), int(SILENCE)));
  const planTask = [
    set(task, load(get(entry))),
    set(isAwake, and(load(load(get(task), TASK.awake)), load(get(task), TASK.mask))),
    set(cell, add(get(task), int(TASK.outputs))),
    stepUntil(cell, load(get(task), TASK.outputsEnd), CELL.bytes, pointOutput),
    when(get(isAwake), [addTask(get(task)), when(equal(get(filled), lanes), closeCall)]),
  ];
  builder.body = [
    set(call, int(plan)),
    set(step, int(steps.start)),
    whileDo(below(get(step), int(steps.end)), [
      set(entry, add(get(step), int(STEP.tasks))),
      stepUntil(entry, load(get(step), STEP.end), 4, planTask),
      when(get(filled), closeCall),
      set(step, get(entry)),
    ]),
    storeAt(HEADER.planEnd, get(call)),
    storeAt(HEADER.planIsStale, int(0)),
  ];
  return builder;
}
