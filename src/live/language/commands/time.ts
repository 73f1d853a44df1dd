import type { CommandMap } from "../dictionary.ts";
import { LIVE_LIMITS } from "../limits.ts";
import { ListEnd, type Process } from "../process.ts";
import { takeList } from "./control.ts";

export function sync(process: Process): void {
  process.time = Math.floor(process.time) + 1;
}

function withRate(process: Process): void {
  const factor = process.popNumber("@with-rate");
  const list = takeList(process, "@with-rate");
  if (!list) return;
  if (factor > 0 && factor < Infinity) {
    process.rate *= factor;
    process.operations.push(new ListEnd(list, 0, factor));
  }
  process.enter(list);
}

export function timeCommands(setTempo: (bpm: number) => void): CommandMap {
  const changeTempo = (process: Process, bpm: number): void => {
    if (bpm > LIVE_LIMITS.bpm) process.scheduler.endRunaway(process, `it set a tempo over ${LIVE_LIMITS.bpm} bpm`);
    else if (bpm > 0) setTempo(bpm);
  };
  return {
    "@wait": (process) => process.delay(process.popNumber("@wait")),
    "@sync": sync,
    "@scale-rate": (process) => {
      const factor = process.popNumber("@scale-rate");
      if (factor > 0) process.rate *= factor;
    },
    "@with-rate": withRate,
    "@set-bpm": (process) => changeTempo(process, process.popNumber("@set-bpm")),
    "@scale-tempo": (process) => changeTempo(process, process.scheduler.tempo.bpm * process.popNumber("@scale-tempo")),
  };
}
