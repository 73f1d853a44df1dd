import type { Feedback, Graph, Group } from "../../signal/graph.ts";
import type { Signal } from "../../signal/signal.ts";
import type { Patch } from "../../song/types.ts";
import { isStereo } from "../../song/units.ts";
import { isActive, type SendTarget, sendTargets, type UnitPlace } from "../../song/wiring.ts";
import { NAMES } from "./names.ts";

interface Port {
  /** What earlier units have sent in this frame. */
  now: Signal[];
  /** What later units send, which arrives a frame later. */
  late?: { sent: Signal[]; senders: UnitPlace[]; memory?: Feedback };
}

const UNITS_PER_VOICE = 2 ** 16;
const PORTS_PER_UNIT = 8;

const keyOf = (voice: number, unit: number, port: number): number =>
  (voice * UNITS_PER_VOICE + unit) * PORTS_PER_UNIT + port;

const isLate = (target: SendTarget, voice: number, unit: number): boolean =>
  target.voice < voice || (target.voice === voice && target.unit <= unit);

/** Turns sends into edges. One to an earlier unit passes through a state in the group of the voice that it feeds. */
export class Ports {
  readonly #graph: Graph;
  readonly #ports = new Map<number, Port>();
  readonly #targets = new Map<number, SendTarget[]>();
  readonly #late: { port: Port; group: Group | undefined }[] = [];

  /** `instruments` gives the instrument of each voice. */
  constructor(graph: Graph, patch: Patch, instruments: readonly number[]) {
    this.#graph = graph;
    instruments.forEach((instrument, voice) => {
      patch[instrument]!.units.forEach((send, unit) => {
        if (send.type !== "send" || !isActive(send)) return;
        const targets = sendTargets(patch, instrument, unit, voice);
        this.#targets.set(keyOf(voice, unit, 0), targets);
        for (const target of targets) {
          for (let channel = 0; channel < (isStereo(send) ? 2 : 1); channel++) {
            const key = keyOf(target.voice, target.unit, target.port + channel);
            const port = this.#ports.get(key) ?? { now: [] };
            if (isLate(target, voice, unit)) {
              port.late ??= { sent: [], senders: [] };
              port.late.senders.push({ instrument, unit });
            }
            this.#ports.set(key, port);
          }
        }
      });
    });
  }

  /** Gives a send's signals, left first, to its targets. Returns whether any of those is in another voice. */
  send(voice: number, unit: number, signals: readonly Signal[]): boolean {
    const targets = this.#targets.get(keyOf(voice, unit, 0))!;
    for (const target of targets) {
      signals.forEach((signal, channel) => {
        const port = this.#ports.get(keyOf(target.voice, target.unit, target.port + channel))!;
        (isLate(target, voice, unit) ? port.late!.sent : port.now).push(signal);
      });
    }
    return targets.some((target) => target.voice !== voice);
  }

  /** All that arrives at a port of the unit being built, if anything is sent to it. */
  read(voice: number, unit: number, index: number): Signal | undefined {
    const port = this.#ports.get(keyOf(voice, unit, index));
    if (!port) return undefined;
    if (port.late && !port.late.memory) {
      port.late.memory = this.#graph.state({ name: NAMES.state(voice, unit, `port ${index}`) });
      this.#late.push({ port, group: this.#graph.currentGroup });
    }
    return this.#sum(port.now, port.late?.memory?.output);
  }

  /** Closes the loops, once every unit is built. */
  finish(): void {
    for (const { port, group } of this.#late) {
      this.#graph.within(group, () => port.late!.memory!.feed(this.#sum(port.late!.sent)));
    }
  }

  /** The sends behind each state that carries a signal back. */
  get closers(): [Signal, UnitPlace[]][] {
    return this.#late.map(({ port }) => [port.late!.memory!.output, port.late!.senders]);
  }

  #sum(signals: readonly Signal[], first: Signal = this.#graph.signal(0)): Signal {
    return signals.reduce((sum, signal) => sum.add(signal), first);
  }
}
