import type { Feedback, Graph, StateOptions } from "../../signal/graph.ts";
import type { Signal } from "../../signal/signal.ts";
import type { Unit } from "../../song/types.ts";
import { isStereo, parameterOf, UNITS, type UnitType } from "../../song/units.ts";
import type { Machine } from "./machine.ts";
import { NAMES } from "./names.ts";

export interface Voice {
  /** Counted through the whole patch. */
  number: number;
  instrument: number;
  note: Signal;
  /** A mask. */
  held: Signal;
  /** The note's gain times the instrument's volume. */
  level: Signal;
}

/** Adds one unit of one voice to the graph. */
export type UnitCode = (unit: UnitBuilder) => void;

/** What a unit's code works with. Lists of channels have left first. */
export class UnitBuilder {
  readonly machine: Machine;
  readonly graph: Graph;
  readonly voice: Voice;
  readonly source: Unit;
  /** In its instrument. */
  readonly index: number;
  readonly channels: number;

  constructor(machine: Machine, voice: Voice, source: Unit, index: number) {
    this.machine = machine;
    this.graph = machine.graph;
    this.voice = voice;
    this.source = source;
    this.index = index;
    this.channels = isStereo(source) ? 2 : 1;
  }

  choice(name: string): number {
    return parameterOf(this.source, name);
  }

  /** A parameter's raw value over 128. */
  knob(name: string): Signal {
    const value = parameterOf(this.source, name) / 128;
    if (this.machine.settings.frozen) return this.graph.signal(value);
    return this.graph.control(NAMES.knob(this.voice.instrument, this.index, name), value);
  }

  /** What is sent to a port, if anything. */
  port(name: string): Signal | undefined {
    const port = UNITS[this.source.type as UnitType].ports.indexOf(name);
    return this.machine.ports.read(this.voice.number, this.index, port);
  }

  /** A knob plus its port. */
  value(name: string): Signal {
    const sent = this.port(name);
    return sent ? this.knob(name).add(sent) : this.knob(name);
  }

  /** A name that is the same in the next patch, if this unit is still there. */
  nameOf(label: string): string {
    return NAMES.state(this.voice.number, this.index, label);
  }

  state(label: string, options?: StateOptions): Feedback {
    return this.graph.state({ ...options, name: this.nameOf(label) });
  }

  pop(): Signal[] {
    return this.machine.stack.splice(-this.channels).reverse();
  }

  peek(): Signal[] {
    return this.machine.stack.slice(-this.channels).reverse();
  }

  push(signals: readonly Signal[]): void {
    for (let channel = signals.length - 1; channel >= 0; channel--) this.machine.stack.push(signals[channel]!);
  }

  pushToEachChannel(signal: Signal): void {
    this.push(this.channels === 2 ? [signal, signal] : [signal]);
  }

  /** Replaces the top signal of each channel. */
  process(effect: (signal: Signal, channel: number) => Signal): void {
    this.push(this.pop().map(effect));
  }
}
