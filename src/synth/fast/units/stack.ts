import type { Signal } from "../../../signal/signal.ts";
import type { UnitCode } from "../unit-builder.ts";

export const push: UnitCode = (unit) => unit.push(unit.peek());

export const pop: UnitCode = (unit) => void unit.pop();

export const xch: UnitCode = (unit) => {
  const [top, under] = [unit.pop(), unit.pop()];
  unit.push(top);
  unit.push(under);
};

const combining =
  (combine: (top: Signal, under: Signal) => Signal, keepsUnder: boolean): UnitCode =>
  (unit) => {
    const top = unit.pop();
    const under = keepsUnder ? unit.peek() : unit.pop();
    unit.push(top.map((signal, channel) => combine(signal, under[channel]!)));
  };

const sum = (top: Signal, under: Signal): Signal => top.add(under);
const product = (top: Signal, under: Signal): Signal => top.multiply(under);

export const add: UnitCode = combining(sum, true);
export const addp: UnitCode = combining(sum, false);
export const mul: UnitCode = combining(product, true);
export const mulp: UnitCode = combining(product, false);
