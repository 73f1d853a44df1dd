import type { Assembly, CompiledGraph } from "./compile.ts";
import type { Runtime } from "./emit/runtime.ts";
import { CALL, HEADER } from "./memory-map.ts";
import type { Task } from "./passes/cluster.ts";
import { Program } from "./program.ts";

/** No call takes this many milliseconds by itself: the thread was set aside, or the engine stopped to compile. */
const LONGEST_CALL = 0.5;

/** The milliseconds between two readings of the clock with nothing between them. */
function clockOverhead(): number {
  const gaps = Array.from({ length: 21 }, () => {
    const start = performance.now();
    for (let reading = 0; reading < 1000; reading++) performance.now();
    return (performance.now() - start) / 1000;
  });
  return Math.min(...gaps);
}

/** A program that times each of its calls. It gives the same samples, more slowly. */
export class ProfiledProgram extends Program {
  /** Milliseconds spent on controls, sleep, planning and interleaving. */
  bookkeeping = 0;
  private readonly assembly: Assembly;
  /** Milliseconds, by the word at which a task's record starts among the tables. */
  private readonly times: Float64Array;

  constructor(compiled: CompiledGraph, assembly: Assembly) {
    super(compiled);
    this.assembly = assembly;
    this.times = new Float64Array(assembly.records.words.length);
    this.runtime = { ...this.runtime, run: this.timedRun(this.runtime) };
  }

  /** Milliseconds by task. Tasks that shared a call share its time. */
  taskTimes(): Map<Task, number> {
    const { records, layout } = this.assembly;
    return new Map([...records.addressOf].map(([task, address]) => [task, this.times[(address - layout.tables) / 4]!]));
  }

  private timedRun(runtime: Runtime): Runtime["run"] {
    const words = new Int32Array(runtime.memory.buffer);
    const { plan, tables } = this.assembly.layout;
    const overhead = clockOverhead();
    let last = 0;
    const lap = (): number => {
      const before = last;
      last = performance.now();
      return last - before < LONGEST_CALL ? last - before - overhead : 0;
    };
    return (frames) => {
      lap();
      runtime.beginBlock(frames);
      this.bookkeeping += lap();
      for (let call = plan; call < words[HEADER.planEnd / 4]!; call = words[(call + CALL.end) / 4]!) {
        runtime.runCall(call);
        const first = (call + CALL.tasks) / 4;
        let end = words[(call + CALL.end) / 4]! / 4;
        while (end > first + 1 && words[end - 1] === words[first]) end--;
        const share = lap() / (end - first);
        for (let lane = first; lane < end; lane++) this.times[(words[lane]! - tables) / 4]! += share;
      }
      const faults = runtime.endBlock();
      this.bookkeeping += lap();
      return faults;
    };
  }
}
