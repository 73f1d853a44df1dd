import type { EditorView } from "@codemirror/view";
import {
  type AudioPerformer,
  type Command,
  freezeProgram,
  initWebAudio,
  Performer,
  type PerformerOptions,
  type Process,
  parseProgram,
  parseSyntax,
  type SyntaxNode,
} from "timbrel/live";
import type { Value } from "../../../../model/value.ts";
import type { Host, Span } from "../../mode.ts";
import { Lights } from "./lights.ts";

/** A process's `group`: where in the text it last was. */
export interface Place extends Span {
  evaluation: Span[];
}

/** What a command in a running program has become. */
export type PlacedCommand = Command & { place: Place };

const show = (value: unknown): string => (typeof value === "object" ? JSON.stringify(value) : String(value));

function formatOutput(command: unknown, first: unknown, second: unknown): string {
  return command === "@log" ? `${show(first)}: ${show(second)}` : show(first);
}

/** Plays what the editor holds. A machine lasts from the first evaluation until everything is stopped. */
export class Player {
  readonly lights: Lights;
  /** The tempo that a machine starts with. */
  readonly bpm: Value<number>;
  vm: AudioPerformer | undefined;
  readonly #host: Host;
  readonly #options: PerformerOptions;
  #silent: Performer | undefined;

  constructor(host: Host) {
    const { audio, editor, store } = host.studio;
    this.#host = host;
    this.lights = new Lights(() => audio.now());
    this.bpm = store.value("live.ash.bpm", 1, 120);
    this.#options = { findPatch: (name) => (name === "song" ? editor.song.patch : undefined) };
  }

  /** A machine to ask for the names of commands and knobs, also while nothing plays. */
  get vocabulary(): Performer {
    this.#silent ??= new Performer(this.#options);
    return this.vm ?? this.#silent;
  }

  /** A block replaces the processes that were started from it, and the whole text all. */
  evaluate(view: EditorView, block?: Span): void {
    const text = view.state.doc.toString();
    this.vm ??= this.#start();
    const { vm, lights } = this;
    parseProgram(text, { ...block, vm });
    const running = new Set(vm.processes.map(({ group }) => (group as Place).evaluation));
    for (const old of lights.tracked) if (!running.has(old)) lights.tracked.delete(old);
    const evaluation: Span[] = [];
    lights.tracked.add(evaluation);
    const track = ({ from, to }: Span): Place => {
      const place = { from, to, evaluation };
      evaluation.push(place);
      return place;
    };
    const whole = track(block ?? { from: 0, to: text.length });
    const isReplaced = ({ group }: Process): boolean =>
      !block || ((group as Place).from <= whole.to && (group as Place).to >= whole.from);
    const program = this.#annotate(view, parseSyntax(text, block), track);
    vm.replace(program, isReplaced).group = whole;
    vm.prepare();
  }

  stop(): void {
    this.vm?.close();
    this.vm = undefined;
  }

  setTempo(bpm: number): void {
    this.bpm.set(bpm);
    if (this.vm) this.vm.bpm = bpm;
  }

  /** Opens the first beats of the whole text in the tracker. */
  freeze(text: string, beats: number, rowsPerBeat: number): void {
    const { studio, say } = this.#host;
    const options = { ...this.#options, bpm: this.bpm.get(), beats, rowsPerBeat, log() {} };
    const program = parseProgram(text, { vm: new Performer(this.#options) });
    const { song, losses } = freezeProgram(program, { ...options, onError: ({ message }) => say(message, "error") });
    this.stop();
    studio.editor.open(song, "Frozen performance");
    studio.show("song");
    studio.messages.info(`Froze ${beats} beats${losses.map((loss) => `; ${loss}`).join("")}.`);
  }

  #start(): AudioPerformer {
    const { studio, say } = this.#host;
    return initWebAudio(studio.audio.context, {
      ...this.#options,
      bpm: this.bpm.get(),
      output: studio.audio.output,
      aheadSeconds: 0.3,
      log: (command, first, second) => say(formatOutput(command, first, second)),
      onError: ({ message, process }) => say(message, "error", process.group as Place),
      onWarning: (message) => say(message, "error"),
    });
  }

  /** The program with each command, and each number that a list command chooses, wrapped so that it tells its place. */
  #annotate(view: EditorView, nodes: SyntaxNode[], track: (span: Span) => Place, isChoice = false): unknown[] {
    const vm = this.vm!;
    return nodes.map((node, index) => {
      const { value, items } = node;
      const before = nodes[index - 1]?.value;
      if (before === "@q" || before === "@quote" || value === "@use") return value;
      if (items) return this.#annotate(view, items, track, before === "@iter" || before === "@pick");
      const isCommand = typeof value === "string" && value.startsWith("@");
      if (!isCommand && !(isChoice && typeof value === "number")) return value;
      const place = track(node);
      let lights: boolean | undefined;
      const command: Command = (process) => {
        process.group = place;
        lights ??= !isCommand || sounds(value, vm);
        if (lights) this.lights.light(view, place, vm.when);
        if (isCommand) vm.findCommand(value)!(process);
        else process.stack.push(value);
      };
      // Messages call a function by its name.
      return Object.assign(Object.defineProperty(command, "name", { value: String(value) }), { place });
    });
  }
}

function sounds(command: string, vm: Performer): boolean {
  const name = command.slice(1).replace(/-note$/, "");
  return ["play", "note", "note-params", "turn"].includes(name) || vm.instrumentNames.includes(name);
}
