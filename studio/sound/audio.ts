import { Meter } from "timbrel/audio";
import type { Patch } from "timbrel/song";
import type { CompiledPatch } from "timbrel/synth";
import { Value } from "../model/value.ts";
import { WorkerCalls } from "../shell/worker-calls.ts";
import { type CompileRequest, type FromPlayer, PLAYER_NAME, SAMPLE_RATE, TAP_NAME, type ToPlayer } from "./protocol.ts";
import workletUrl from "./studio.worklet.ts?worker&url";
import type { PlayerPort } from "./transport.ts";

/** In LUFS and dBTP. `integrated` and `truePeak` count from the last reset. */
export interface Loudness {
  shortTerm: number;
  integrated: number;
  truePeak: number;
}

const SILENCE: Loudness = { shortTerm: -Infinity, integrated: -Infinity, truePeak: -Infinity };

/** The page's one AudioContext, the worklet that plays the song in it, and the meters. */
export class Audio implements PlayerPort {
  /** It starts with the first click or key. */
  readonly context = new AudioContext({ sampleRate: SAMPLE_RATE, latencyHint: "interactive" });
  /** Connect all sound here: it goes through the meters to the speakers. */
  readonly output = new GainNode(this.context, { channelCount: 2, channelCountMode: "explicit" });
  readonly analyser = new AnalyserNode(this.context, { fftSize: 4096, smoothingTimeConstant: 0.6 });
  readonly loudness = new Value(SILENCE);
  readonly #compiler = new WorkerCalls<CompileRequest, CompiledPatch>(
    () => new Worker(new URL("./compile.worker.ts", import.meta.url), { type: "module" }),
  );
  #meter = this.#newMeter();
  #player: MessagePort | undefined;
  #early: ToPlayer[] = [];
  #unsentSamples: Int16Array | undefined;

  /** Loads the worklet. Messages sent before are kept for it. */
  async start(receive: (message: FromPlayer) => void): Promise<void> {
    const { context, output } = this;
    output.connect(context.destination);
    output.connect(this.analyser);
    const wake = (): void => void (context.state !== "running" && context.resume());
    for (const type of ["pointerdown", "pointerup", "keydown"]) addEventListener(type, wake, true);
    if (!context.audioWorklet) throw new Error("There is no sound here: browsers allow it only on https or localhost.");
    await context.audioWorklet.addModule(workletUrl);
    const tap = new AudioWorkletNode(context, TAP_NAME, { numberOfOutputs: 0 });
    tap.port.onmessage = ({ data }: MessageEvent<Float32Array>) => this.#measure(data);
    output.connect(tap);
    const player = new AudioWorkletNode(context, PLAYER_NAME, { numberOfInputs: 0, outputChannelCount: [2] });
    player.port.onmessage = ({ data }: MessageEvent<FromPlayer>) => receive(data);
    player.connect(output);
    this.#player = player.port;
    for (const message of this.#early.splice(0)) this.send(message);
  }

  readonly send = (message: ToPlayer): void => {
    if (message.type === "play") this.resetMeter();
    if (this.#player) this.#player.postMessage(message);
    else this.#early.push(message);
  };

  readonly compile = (patch: Patch, bpm: number): Promise<CompiledPatch> => {
    const samples = this.#unsentSamples;
    this.#unsentSamples = undefined;
    return this.#compiler.call({ patch, bpm, samples });
  };

  now(): number {
    return this.context.currentTime - (this.context.outputLatency || 0);
  }

  setSamples(samples: Int16Array): void {
    this.#unsentSamples = samples;
    this.send({ type: "samples", samples });
  }

  resetMeter(): void {
    this.#meter = this.#newMeter();
    this.loudness.set(SILENCE);
  }

  #newMeter(): Meter {
    return new Meter({ sampleRate: this.context.sampleRate, channels: 2 });
  }

  #measure(block: Float32Array): void {
    if (this.loudness.get().shortTerm < -90 && block.every((sample) => Math.abs(sample) < 1e-6)) return;
    this.#meter.add(block);
    const { shortTerm, integrated, truePeak } = this.#meter;
    this.loudness.set({ shortTerm, integrated, truePeak });
  }
}
