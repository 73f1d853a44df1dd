import { Graph } from "../../signal/graph.ts";
import type { Signal } from "../../signal/signal.ts";
import type { Patch } from "../../song/types.ts";
import { isStereo, STACK_UNDERFLOW } from "../../song/units.ts";
import { isActive } from "../../song/wiring.ts";
import { Buses, type Contribution } from "./buses.ts";
import { Ports } from "./ports.ts";

/** What a patch is compiled for. */
export interface Settings {
  bpm: number;
  samples: Int16Array | undefined;
  /** Knobs, volumes and the tempo are constants rather than controls. */
  frozen: boolean;
  /** By instrument. A missing one is 1. */
  volumes: readonly number[];
}

const NOISE_MULTIPLIER = 16007;

/** Sointu's machine, run once over signals in place of numbers. What it leaves behind is the patch's graph. */
export class Machine {
  readonly graph: Graph = new Graph();
  readonly settings: Settings;
  /** The instrument of each voice. */
  readonly instruments: number[];
  readonly stack: Signal[] = new Array(STACK_UNDERFLOW).fill(this.graph.signal(0));
  readonly ports: Ports;
  readonly buses: Buses;
  /** What `sync` units record, and the ticks that `speed` units add to a frame. */
  readonly syncs: Signal[] = [];
  readonly extraTicks: Contribution[] = [];
  /** What leaves a voice other than by a bus. */
  readonly handedOn: Contribution[] = [];
  /** The shortest that each delay time in beats, where it is a control, may become without compiling again. */
  readonly beatTimes: Map<number, number> = new Map();
  /** The parts of the sample bank that oscillators read, by where they start and end. */
  readonly sampleTables: Map<string, Float32Array> = new Map();
  readonly #seed: Signal;
  #noiseFactor = 1;

  constructor(patch: Patch, settings: Settings) {
    this.settings = settings;
    this.instruments = patch.flatMap(({ numVoices }, instrument) => new Array<number>(numVoices).fill(instrument));
    this.ports = new Ports(this.graph, patch, this.instruments);
    this.buses = new Buses(this.graph, patch);
    let factorPerFrame = 1;
    for (const unit of this.instruments.flatMap((instrument) => patch[instrument]!.units)) {
      if (unit.type !== "noise" || !isActive(unit)) continue;
      factorPerFrame = Math.imul(factorPerFrame, NOISE_MULTIPLIER ** (isStereo(unit) ? 2 : 1));
    }
    const seed = this.graph.state({ initial: 1, integer: true, name: "seed" });
    seed.feed(seed.output.multiplyInt(factorPerFrame));
    this.#seed = seed.output;
  }

  /** The next integer of the one noise generator. Each draw is a fixed multiple of the frame's seed, so any can sleep. */
  drawNoise(): Signal {
    this.#noiseFactor = Math.imul(this.#noiseFactor, NOISE_MULTIPLIER);
    return this.#seed.multiplyInt(this.#noiseFactor);
  }
}
