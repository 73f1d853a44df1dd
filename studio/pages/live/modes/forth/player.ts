import type { EditorView } from "@codemirror/view";
import { type AudioStream, contextWriter, play } from "timbrel/audio";
import { Value } from "../../../../model/value.ts";
import type { Host, Span } from "../../mode.ts";
import type { FromMachine, MachineState, Mistake, ToMachine } from "./protocol.ts";

const PACING = { leadSeconds: 0.25, blockSeconds: 0.05, fadeSeconds: 0.05 };

/** Runs the editor's text and plays its `update`. The machine has a worker to itself, so nothing it does stalls the page. */
export class Player {
  readonly state = new Value<MachineState>({ words: [], stack: [], depth: 0 });
  readonly isRunning = new Value(false);
  readonly #host: Host;
  readonly #worker = new Worker(new URL("./forth.worker.ts", import.meta.url), { type: "module" });
  readonly #waiting = new Map<number, (mistake: Mistake | undefined) => void>();
  /** Who waits for samples, in the order that they asked. */
  readonly #readers: ((samples: Float32Array) => void)[] = [];
  #view: EditorView | undefined;
  #runs = 0;
  #runsAtStop = 0;
  #playing: AbortController | undefined;

  constructor(host: Host) {
    this.#host = host;
    this.#worker.onmessage = ({ data }: MessageEvent<FromMachine>) => this.#receive(data);
    this.#worker.onerror = ({ message }) => host.say(message || "The Forth machine could not be loaded.", "error");
    // This brings the names to complete.
    void this.#run("", 1, false);
  }

  /** A block goes to the machine that plays. The whole text starts a new one, and the sound crossfades to it. */
  async evaluate(view: EditorView, block?: Span): Promise<void> {
    const { doc } = view.state;
    const { from, to } = block ?? { from: 0, to: doc.length };
    const id = this.#runs;
    this.#view = view;
    const mistake = await this.#run(doc.sliceString(from, to), doc.lineAt(from).number, !block);
    if (mistake) throw Object.assign(new Error(mistake.message), { place: this.#placeOf(mistake) });
    if (id >= this.#runsAtStop && this.state.get().words.includes("update")) this.#startSound();
  }

  interrupt(): void {
    this.#send({ type: "interrupt" });
  }

  /** The machine stays, and running a block lets it play on. */
  stop(): void {
    this.interrupt();
    this.#runsAtStop = this.#runs;
    this.#playing?.abort();
    this.#playing = undefined;
  }

  #run(text: string, line: number, isFresh: boolean): Promise<Mistake | undefined> {
    const id = this.#runs++;
    this.isRunning.set(true);
    this.#send({ type: "run", id, text, line, isFresh });
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }

  #startSound(): void {
    if (this.#playing) return;
    const { context, output } = this.#host.studio.audio;
    const destination = contextWriter(context, 2, output);
    this.#playing = new AbortController();
    play(this.#stream(), { ...PACING, destination, signal: this.#playing.signal })
      .catch((error) => this.#host.studio.messages.error(error))
      .finally(() => destination.close());
  }

  #stream(): AudioStream {
    let samples: Float32Array = new Float32Array(0);
    return {
      sampleRate: 44100,
      channels: 2,
      frames: Infinity,
      ready: async (frames) => {
        this.#send({ type: "read", frames });
        samples = await new Promise<Float32Array>((resolve) => this.#readers.push(resolve));
      },
      read(block) {
        block.set(samples);
        return samples.length / 2;
      },
    };
  }

  #send(message: ToMachine): void {
    this.#worker.postMessage(message);
  }

  #receive(message: FromMachine): void {
    if (message.type === "samples") this.#readers.shift()?.(message.samples);
    else if (message.type === "printed") this.#host.say(message.text.trimEnd());
    else if (message.type === "failed")
      this.#host.say(message.mistake.message, "error", this.#placeOf(message.mistake));
    else {
      this.state.set(message.state);
      this.#waiting.get(message.id)?.(message.mistake);
      this.#waiting.delete(message.id);
      this.isRunning.set(this.#waiting.size > 0);
    }
  }

  #placeOf({ line }: Mistake): Span | undefined {
    const doc = this.#view?.state.doc;
    if (!doc || line === undefined || line > doc.lines) return undefined;
    const { from, to } = doc.line(line);
    return { from, to };
  }
}
