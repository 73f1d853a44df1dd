import { TRACKING, UNITS, WAVES } from "../../song/units.ts";
import { firstVoices } from "../../song/wiring.ts";
import type { Part, Step } from "../plan/plan.ts";
import { isSampler, type SampleTable } from "../plan/tables.ts";
import { channelsOf } from "../plan/usage.ts";
import type { Chooser } from "../search.ts";
import type { Kind } from "./operations.ts";

/** One instruction of the small stack machine. */
export interface Operation {
  kind: Kind;
  stereo: boolean;
  /** By name. A knob has its raw value. */
  operands: Record<string, number>;
  modulated: Set<string>;
  lines: number[];
  target?: Port & { part: number };
}

interface Port {
  operation: Operation;
  name: string;
}

export interface Routing {
  voices: number;
  operations: Operation[];
}

const ON = 128;
const MIDDLE = 64;

const make = (kind: Kind, stereo: boolean, operands: Record<string, number> = {}): Operation => ({
  kind,
  stereo,
  operands,
  modulated: new Set(),
  lines: [],
});

function knobsOf({ type, knobs }: Step): Record<string, number> {
  return Object.fromEntries(UNITS[type].ports.map((name, port) => [name, knobs[port]!]));
}

/** Rewrites units in terms of fewer and simpler operations. */
class Lowering {
  /** Where each port of a step ended up. A port that has no effect is missing. */
  readonly ports = new Map<Step, (Port | undefined)[]>();
  /** The sends, with the step and the port that each is to reach. */
  readonly aims = new Map<Operation, [step: Step, port: number, part: Part]>();
  readonly #parts: Part[];
  readonly #steps: Step[];
  readonly #samples: SampleTable | undefined;
  readonly #choose: Chooser;

  constructor(parts: Part[], samples: SampleTable | undefined, choose: Chooser) {
    this.#parts = parts;
    this.#steps = parts.flatMap((part) => part.steps);
    this.#samples = samples;
    this.#choose = choose;
  }

  #has(type: string, test: (step: Step) => boolean = () => true): boolean {
    return this.#steps.some((step) => step.type === type && test(step));
  }

  #isAuxRead(): boolean {
    return this.#has("in", (step) => step.switches.channel! < 4 && step.switches.channel! + channelsOf(step) > 2);
  }

  /** An operation that takes over the step's knobs and ports, under `names` if it calls them otherwise. */
  #adopt(step: Step, kind: Kind, more: Record<string, number> = {}, names = UNITS[step.type].ports): Operation {
    const knobs = Object.fromEntries(names.map((name, port) => [name, step.knobs[port]!]));
    const operation = make(kind, step.stereo, { ...knobs, ...more });
    this.ports.set(
      step,
      names.map((name) => (name in more ? undefined : { operation, name })),
    );
    return operation;
  }

  lower(step: Step): Operation[] {
    const { type, switches, stereo } = step;
    switch (type) {
      case "oscillator":
        return [this.#oscillator(step)];
      case "filter": {
        const { lowpass = 0, bandpass = 0, highpass = 0 } = switches;
        return [this.#adopt(step, type, { lowpass, bandpass, highpass })];
      }
      case "delay": {
        const tracking = switches.notetracking === TRACKING.pitch ? ON : 0;
        return [Object.assign(this.#adopt(step, type, { tracking }), { lines: step.lines })];
      }
      case "pan":
        return this.#pan(step);
      case "out":
      case "outaux":
        return [this.#output(step)];
      case "aux":
      case "in":
        return [this.#adopt(step, type, { channel: switches.channel! })];
      case "receive": {
        const sides = (stereo ? [0, 1] : [0]).map(() => ({
          operation: make(type, false, { value: 0 }),
          name: "value",
        }));
        this.ports.set(step, sides);
        return sides.map((side) => side.operation).reverse();
      }
      case "send":
        return this.#send(step);
      default:
        return [this.#adopt(step, type)];
    }
  }

  #oscillator(step: Step): Operation {
    const { type, lfo, unison } = step.switches;
    const sample = this.#samples?.samples[this.#samples.indexes.get(step) ?? -1];
    if (isSampler(step) && !sample) return make("loadval", step.stereo, { value: MIDDLE });
    const { color, shape } = knobsOf(step);
    const gate =
      type === WAVES.gate ? { steps: (color! + 256 * shape!) & 0xffff, shape: MIDDLE, color: ON } : undefined;
    return this.#adopt(step, "oscillator", { wave: type!, lfo: lfo!, unison: unison!, ...sample, ...gate });
  }

  #pan(step: Step): Operation[] {
    const isCentred = !this.#has("pan", (each) => each.knobs[0] !== MIDDLE || each.modulated[0]!);
    const isMixed = this.#has("pan", (each) => each.stereo);
    if (!step.stereo && this.#choose.flag("widen in one operation") === isMixed) return [this.#adopt(step, "widen")];
    const pan = isCentred ? this.#adopt(step, "gain", {}, ["gain"]) : this.#adopt(step, "pan");
    pan.stereo = true;
    return step.stereo ? [pan] : [make("push", false), pan];
  }

  #output(step: Step): Operation {
    if (!this.#isAuxRead() || !this.#has("outaux")) return this.#adopt(step, "out", {}, ["gain"]);
    if (step.type === "outaux") return this.#adopt(step, "outaux");
    if (this.#choose.flag("keep out")) return this.#adopt(step, "out");
    return this.#adopt(step, "outaux", { auxgain: 0 }, ["outgain"]);
  }

  /** A send operation is mono and has one target, so a send unit may become several. */
  #send(step: Step): Operation[] {
    const { stereo, feeds, knobs, modulated, switches } = step;
    const starts = firstVoices(this.#parts.map(({ voices }) => ({ numVoices: voices })));
    // The copies cannot share a port, so a modulated amount is applied before them.
    const scales = modulated[0] && (stereo || feeds.length > 1 || feeds[0]!.step === step);
    const copies = !switches.sendpop && (stereo || scales);
    const sends = (stereo ? [0, 1] : [0]).flatMap((channel) =>
      feeds.map((feed, index) => {
        const voice = feed.voice === undefined ? 0 : 1 + starts[this.#parts.indexOf(feed.part)]! + feed.voice;
        const pops = Number(index === feeds.length - 1 && Boolean(copies || switches.sendpop));
        const send = make("send", false, { amount: scales ? ON : knobs[0]!, voice, pops, offset: 0 });
        this.aims.set(send, [feed.step, feed.port + channel, feed.part]);
        return send;
      }),
    );
    if (!scales) this.ports.set(step, [{ operation: sends[0]!, name: "amount" }]);
    const scaling = scales ? [this.#adopt(step, "loadval", {}, ["value"]), make("mulp", stereo)] : [];
    return [...(copies ? [make("push", stereo)] : []), ...scaling, ...sends];
  }
}

/** The operations of each part. Without `samples`, sample oscillators are silent. */
export function lower(parts: Part[], samples: SampleTable | undefined, choose: Chooser): Routing[] {
  const lowering = new Lowering(parts, samples, choose);
  const lowered = parts.map(({ voices, steps }) => ({ voices, operations: steps.flatMap((s) => lowering.lower(s)) }));
  for (const [send, [step, number, part]] of lowering.aims) {
    const port = lowering.ports.get(step)?.[number];
    port?.operation.modulated.add(port.name);
    send.target = { ...(port ?? { operation: send, name: "" }), part: parts.indexOf(part) };
  }
  return lowered;
}
