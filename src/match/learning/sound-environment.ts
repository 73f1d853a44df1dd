import { Hearing, type HearingOptions } from "../../hearing/segments/hearing.ts";
import type { Segment } from "../../hearing/segments/segment.ts";
import type { MonoSignal } from "../../hearing/tensor.ts";
import { Tracked } from "../../neural/environments/counters.ts";
import { type Element, Environment, type EnvironmentOptions } from "../../neural/environments/environment.ts";
import { unknownName } from "../../neural/errors.ts";
import type { Tensor } from "../../neural/model/shape.ts";
import { countUp } from "../../neural/numbers.ts";
import { Random } from "../../neural/random.ts";

export interface NamedSound {
  name: string;
  /** One channel, as `readSignal` gives it. */
  signal: MonoSignal;
  label?: string;
}

const STAGES = { Power: "logPower", Mel: "mel", Mfcc: "mfcc", Gabor: "gabor", Kwta: "kwta" } as const;

export type SoundStage = keyof typeof STAGES;

export interface SoundEnvironmentOptions extends EnvironmentOptions {
  /** Of all the sounds. */
  sampleRate: number;
  hearing?: HearingOptions;
  /** The stages of hearing that it offers as states. Mel and Kwta unless given. */
  stages?: readonly SoundStage[];
  /** Keeps the order of the sounds. Otherwise each epoch is shuffled. */
  sequential?: boolean;
}

/**
 * Presents sounds a segment at a time. Sequence counts the sounds of an epoch, and Tick the segments of a sound. If the
 * sounds have labels, the state "Label" has a unit for each.
 */
export class SoundEnvironment extends Environment {
  readonly hearing: Hearing;
  readonly labels: readonly string[];
  readonly states: readonly Element[];
  readonly soundName: Tracked<string> = new Tracked("");
  readonly #sounds: readonly NamedSound[];
  readonly #sequential: boolean;
  #order: number[] = [];
  #current: { sound: NamedSound; segment: Segment } | undefined;

  constructor(sounds: readonly NamedSound[], options: SoundEnvironmentOptions) {
    super(["Run", "Epoch", "Sequence", "Tick"], options);
    this.hearing = new Hearing(options.sampleRate, options.hearing);
    this.labels = [...new Set(sounds.flatMap(({ label }) => label ?? []))].sort();
    this.#sounds = [...sounds];
    this.#sequential = options.sequential ?? false;
    const blank = this.hearing.segment(new Float32Array(), 0);
    const stages = (options.stages ?? ["Mel", "Kwta"]).map((name) => {
      if (!Object.hasOwn(STAGES, name)) throw unknownName("hearing", "stage", name, Object.keys(STAGES));
      return { name, shape: blank[STAGES[name]].shape };
    });
    this.states = this.labels.length > 0 ? [...stages, { name: "Label", shape: [1, this.labels.length] }] : stages;
    this.init();
  }

  override validate(): void {
    if (this.#sounds.length === 0) throw new RangeError(`environment "${this.name}" has no sounds`);
    const bad = this.#sounds.find(
      ({ signal }) => signal.length === 0 || signal.some((sample) => !Number.isFinite(sample)),
    );
    if (bad) throw new RangeError(`sound "${bad.name}" is empty, or holds NaN or infinity`);
  }

  init(run = 0): void {
    this.validate();
    this.counters.reset();
    this.counters.get("Run").reset(run);
    this.counters.get("Tick").reset(-1);
    this.counters.get("Sequence").max = this.#sounds.length;
    this.#current = undefined;
    this.#shuffle();
  }

  step(): boolean {
    const [epoch, sequence, tick] = [
      this.counters.get("Epoch"),
      this.counters.get("Sequence"),
      this.counters.get("Tick"),
    ];
    epoch.hold();
    sequence.hold();
    if (tick.increment() && this.#current && sequence.increment()) {
      epoch.increment();
      this.#shuffle();
    }
    const sound = this.#sounds[this.#order[sequence.current]!]!;
    tick.max = Math.max(1, this.hearing.layout.countSegments(sound.signal.length));
    this.#current = { sound, segment: this.hearing.segment(sound.signal, tick.current) };
    this.soundName.set(sound.name);
    return true;
  }

  state(element: string): Tensor | undefined {
    const { shape } = this.states.find(({ name }) => name === element) ?? {};
    if (!shape) return undefined;
    if (!this.#current) throw this.notStarted();
    const { sound, segment } = this.#current;
    if (element !== "Label") return segment[STAGES[element as SoundStage]];
    return sound.label === undefined
      ? undefined
      : { shape, data: this.labels.map((label) => Number(label === sound.label)) };
  }

  #shuffle(): void {
    const random = new Random(this.seed, this.counter("Run").current, this.counter("Epoch").current);
    this.#order = this.#sequential ? countUp(this.#sounds.length) : random.shuffle(countUp(this.#sounds.length));
  }
}
