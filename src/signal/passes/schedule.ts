import type { Task, Tasks } from "./cluster.ts";
import type { Kernel } from "./share.ts";

/** Tasks of one kernel that do not depend on each other. Those that are awake are packed into the lanes of its calls. */
export interface Step {
  kernel: Kernel;
  tasks: Task[];
}

interface Place {
  task: Task;
  kernel: Kernel;
  sources: Place[];
  readers: Place[];
  /** The most packed tasks on a path from here to an output. */
  height: number;
  waitingFor: number;
  isScheduled: boolean;
}

function link({ tasks, taskOf }: Tasks, kernelOf: ReadonlyMap<Task, Kernel>): Place[] {
  const places = new Map<Task, Place>();
  for (const task of tasks) {
    const sources = task.reads.map((signal) => places.get(taskOf[signal.id]!)!);
    const kernel = kernelOf.get(task)!;
    const place = { task, kernel, sources, readers: [], height: 0, waitingFor: sources.length, isScheduled: false };
    for (const source of sources) source.readers.push(place);
    places.set(task, place);
  }
  const inOrder = [...places.values()];
  for (const place of inOrder.toReversed()) {
    if (place.kernel.lanes > 1) place.height++;
    for (const source of place.sources) source.height = Math.max(source.height, place.height);
  }
  return inOrder;
}

/** Takes the most urgent kernel first, so that the tasks of the others pile up and fill more lanes. */
function formBatches(places: readonly Place[]): Place[][] {
  const batches: Place[][] = [];
  const waiting = new Map<Kernel, { places: Place[]; height: number }>();
  const ready = places.filter((place) => place.waitingFor === 0);
  const finish = (place: Place): void => {
    for (const reader of place.readers) if (--reader.waitingFor === 0) ready.push(reader);
  };
  for (;;) {
    for (let place = ready.pop(); place; place = ready.pop()) {
      if (place.kernel.lanes === 1) finish(place);
      else {
        const batch = waiting.get(place.kernel) ?? { places: [], height: 0 };
        batch.places.push(place);
        batch.height = Math.max(batch.height, place.height);
        waiting.set(place.kernel, batch);
      }
    }
    if (waiting.size === 0) return batches;
    const [kernel, batch] = [...waiting].reduce((best, next) => (next[1].height > best[1].height ? next : best));
    waiting.delete(kernel);
    batches.push(batch.places);
    batch.places.forEach(finish);
  }
}

/** Orders the tasks. One that is not packed runs just before its first reader, while its buffer is still in the cache. */
export function schedule(tasks: Tasks, kernelOf: ReadonlyMap<Task, Kernel>): Step[] {
  const places = link(tasks, kernelOf);
  const steps: Step[] = [];
  const addStep = (batch: readonly Place[]): void => {
    for (const place of batch) place.isScheduled = true;
    steps.push({ kernel: batch[0]!.kernel, tasks: batch.map((place) => place.task) });
  };
  const pull = (wanted: readonly Place[]): void => {
    const pending = wanted.toReversed();
    for (let place = pending.pop(); place; place = pending.pop()) {
      if (place.isScheduled) continue;
      const missing = place.sources.filter((source) => !source.isScheduled);
      if (missing.length === 0) addStep([place]);
      else pending.push(place, ...missing.reverse());
    }
  };
  for (const batch of formBatches(places)) {
    pull(batch.flatMap((place) => place.sources));
    addStep(batch);
  }
  pull(places.filter((place) => place.readers.length === 0));
  return steps;
}
