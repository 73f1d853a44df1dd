import type { Unit } from "../../song/types.ts";
import { isStereo, parameterOf, UNITS, type UnitType } from "../../song/units.ts";
import type { Machine } from "./machine.ts";

/** What a unit does in one frame. `ports` come in the table's order, each as raw / 128 plus what was sent to it. */
export type UnitCode = (machine: Machine, unit: RunningUnit, ...ports: number[]) => void;

/** One copy of an instrument. */
export interface Voice {
  instrument: number;
  note: number;
  held: boolean;
  /** The note's gain and the instrument's volume. Both scale what goes to the buses. */
  gain: number;
  volume: number;
  /** By index in the instrument, with gaps for units that do not run. */
  units: (RunningUnit | undefined)[];
}

/** The most that a unit remembers: a stereo gate has eight phases and two smoothers. */
const STATE_SIZE = 10;
const MAX_PORTS = 7;

/** One unit of one voice. */
export class RunningUnit {
  readonly voice: Voice;
  readonly source: Unit;
  readonly channels: number;
  /** Zeroed when the voice starts, as the ports are. */
  readonly state: Float32Array = new Float32Array(STATE_SIZE);
  readonly ports: Float32Array = new Float32Array(MAX_PORTS);
  /** What a delay keeps even when the voice starts, by channel. */
  echoes: Echoes[] = [];
  /** The ports that a send feeds. */
  targets: { ports: Float32Array; port: number }[] = [];
  readonly #code: UnitCode;
  readonly #knobs = new Float32Array(MAX_PORTS);
  readonly #values = new Float32Array(MAX_PORTS);
  readonly #portCount: number;

  constructor(voice: Voice, source: Unit, code: UnitCode) {
    this.voice = voice;
    this.source = source;
    this.channels = isStereo(source) ? 2 : 1;
    this.#code = code;
    this.#portCount = UNITS[source.type as UnitType].ports.length;
    this.readKnobs();
  }

  readKnobs(): void {
    for (const [port, { name }] of knobsOf(this.source).entries()) {
      this.#knobs[port] = parameterOf(this.source, name) / 128;
    }
  }

  restart(): void {
    this.state.fill(0);
    this.ports.fill(0);
  }

  takeOver(old: RunningUnit): void {
    this.state.set(old.state);
    this.ports.set(old.ports);
    this.echoes = old.echoes;
  }

  run(machine: Machine): void {
    const values = this.#values;
    for (let port = 0; port < this.#portCount; port++) {
      values[port] = this.#knobs[port]! + this.ports[port]!;
      this.ports[port] = 0;
    }
    this.#code(machine, this, values[0]!, values[1]!, values[2]!, values[3]!, values[4]!, values[5]!, values[6]!);
  }
}

/** One channel of a delay. */
export interface Echoes {
  lines: { ring: Float32Array; damped: number }[];
  lastInput: number;
  lastOutput: number;
}

const knobsOf = (unit: Unit) => UNITS[unit.type as UnitType].parameters.filter(({ kind }) => kind === "knob");
