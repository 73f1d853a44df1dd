import { resample } from "../../audio/resample/resample.ts";
import type { AudioStream } from "../../audio/stream.ts";
import { Performer, type PerformerOptions } from "../sound/performer.ts";

export interface WebAudioOptions extends PerformerOptions {
  /** Where the instruments go: the context's speakers by default. */
  output?: AudioNode | undefined;
  /** How far the program runs ahead of what is heard, 0.2 by default. More outlasts a longer stall of the page. */
  aheadSeconds?: number | undefined;
}

/** The least time that the audio thread gets to pick up a buffer. */
const MARGIN_SECONDS = 0.01;
const GESTURES = ["pointerup", "keydown"];

/**
 * A performer on the clock of an audio context. Its sound is made on the page's thread, as its program runs there
 * anyway, and handed over in short buffers. So it needs no worklet, and plays from a `file:` page too.
 */
export class AudioPerformer extends Performer {
  readonly #options: WebAudioOptions;
  readonly #closing = new AbortController();
  #context: BaseAudioContext | undefined;
  #outlet: GainNode | undefined;
  #stream: AudioStream | undefined;
  /** In the context's frames: where the stream's start lies, and how much of it has been scheduled. */
  #first = 0;
  #written = 0;

  constructor(options: WebAudioOptions = {}) {
    super(options);
    this.#options = options;
    this.isLive = true;
  }

  /** Aborted by `close`. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** Stops every process and the clock, and fades out what was scheduled. */
  close(): void {
    this.stopAll();
    this.#closing.abort();
    this.#outlet?.gain.setTargetAtTime(0, this.#context!.currentTime, 0.01);
  }

  /** @internal Starts the clock. */
  connect(context: BaseAudioContext): void {
    const { aheadSeconds = 0.2 } = this.#options;
    if (!(aheadSeconds >= 0.04 && aheadSeconds <= 60)) throw new RangeError("aheadSeconds must be from 0.04 to 60");
    if (this.closed.aborted) return;
    this.#context = context;
    this.#stream = resample(this.stream(), Math.round(context.sampleRate ?? this.mixer.sampleRate));
    if ("startRendering" in context) {
      this.#renderWith(context as OfflineAudioContext);
      return;
    }
    this.origin = context.currentTime;
    const timer = setInterval(() => this.#keepAhead(aheadSeconds), Math.min(25, (1000 * aheadSeconds) / 8));
    this.closed.addEventListener("abort", () => clearInterval(timer));
    const wake = (): void => void (context.state === "suspended" && (context as AudioContext).resume());
    // Once only, so that a context which the page suspends later stays so.
    if (context.state !== "suspended") return;
    for (const type of GESTURES) globalThis.addEventListener?.(type, wake, { once: true, signal: this.closed });
  }

  /** An offline context has no time to follow, so all is scheduled as it starts. */
  #renderWith(context: OfflineAudioContext): void {
    const startRendering = context.startRendering.bind(context);
    context.startRendering = () => {
      while (this.#written < context.length && !this.closed.aborted) {
        this.#schedule(Math.min(context.length - this.#written, 2 ** 16));
      }
      return startRendering();
    };
  }

  #keepAhead(aheadSeconds: number): void {
    const { sampleRate } = this.#stream!;
    const frameIn = (seconds: number): number => Math.ceil((this.#context!.currentTime + seconds) * sampleRate);
    // At the start and after a stall, the music takes up where it was, rather than in a burst of late notes.
    if (this.#written === 0 || this.#first + this.#written < frameIn(MARGIN_SECONDS)) {
      this.#first = frameIn(Math.min(0.1, aheadSeconds / 2)) - this.#written;
      this.origin = this.#first / sampleRate;
    }
    const frames = frameIn(aheadSeconds) - this.#first - this.#written;
    if (frames > 0) this.#schedule(frames);
  }

  #schedule(frames: number): void {
    const context = this.#context!;
    const block = new Float32Array(2 * frames);
    const start = (this.#first + this.#written) / this.#stream!.sampleRate;
    this.#written += this.#stream!.read(block);
    if (block.every((sample) => sample === 0)) return;
    const buffer = context.createBuffer(2, frames, context.sampleRate);
    for (const channel of [0, 1]) {
      const samples = buffer.getChannelData(channel);
      for (let frame = 0; frame < frames; frame++) samples[frame] = block[2 * frame + channel]!;
    }
    if (!this.#outlet) {
      this.#outlet = context.createGain();
      this.#outlet.connect(this.#options.output ?? context.destination);
    }
    const source = context.createBufferSource();
    source.buffer = buffer;
    source.connect(this.#outlet);
    source.start(start);
  }
}

/** A running machine that sounds through Web Audio. Without a context it makes one. */
export function initWebAudio(context?: BaseAudioContext | null, options: WebAudioOptions = {}): AudioPerformer {
  const given = context ?? options.output?.context;
  if (given ? typeof given.currentTime !== "number" : typeof AudioContext === "undefined") {
    throw new TypeError("initWebAudio needs an AudioContext. In Node, play a Performer with play from timbrel/node");
  }
  const performer = new AudioPerformer(options);
  performer.connect(given ?? new AudioContext());
  return performer;
}
