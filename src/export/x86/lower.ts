import { WAVES } from "../../song/units.ts";
import type { Feed, Part, Step } from "../plan/plan.ts";
import type { Sample } from "../plan/tables.ts";
import { channelsOf } from "../plan/usage.ts";
import type { Chooser } from "../search.ts";
import { DELAY } from "./handlers/delay.ts";
import { FILTER } from "./handlers/effects.ts";
import { OSCILLATOR } from "./handlers/oscillator.ts";
import type { Kind } from "./handlers/table.ts";

/** An instruction of the player's machine. Most are mono, and a stereo unit becomes two: repeats compress well. */
export interface Operation {
  kind: Kind;
  /** The bytes before the knobs. */
  head: number[];
  /** Each has a port. */
  knobs: number[];
  /** By knob: which port of the unit it stands for. */
  ports: number[];
  flags: number;
  /** What a send feeds: of the operations that stand for that port, the `copy`th. */
  target?: Feed & { copy: number };
}

export type Lowering = Map<Step, Operation[]>;

const NO_PORT = -1;

export function operation(kind: Kind, head: number[] = [], knobs: number[] = []): Operation {
  return { kind, head, knobs, ports: [], flags: 0 };
}

export const bytesOf = (value: number, count: number): number[] =>
  Array.from({ length: count }, (_, byte) => (value >> (8 * byte)) & 255);

/** An operation with some of a unit's knobs, in the order in which its handler reads them. */
function withKnobs(kind: Kind, step: Step, ports: number[] = [...step.knobs.keys()], head: number[] = []): Operation {
  return { kind, head, knobs: ports.map((port) => step.knobs[port]!), ports, flags: 0 };
}

/** Right comes first. */
const perChannel = (step: Step, make: (channel: number) => Operation[]): Operation[] =>
  step.stereo ? [...make(1), ...make(0)] : make(0);

const onEachChannel = (step: Step, make: (channel: number) => Operation): Operation[] =>
  perChannel(step, (channel) => (step.stereo ? [operation("xch"), make(channel)] : [make(channel)]));

function oscillator(step: Step, channel: number, sample: Sample | undefined): Operation {
  const { type, lfo, unison } = step.switches;
  const flags =
    (type === WAVES.sample ? 0 : 1 << type!) |
    (lfo ? OSCILLATOR.lfo : 0) |
    (step.stereo && channel === 0 ? OSCILLATOR.mirrored : 0) |
    (unison! * OSCILLATOR.copy);
  const result = withKnobs("oscillator", step, [6, 1, 0, 2, 3, 4, 5]);
  result.knobs[0] = flags;
  result.flags = flags | (step.modulated[6] ? OSCILLATOR.movedFrequency : 0);
  const loop = sample ? [sample.start + sample.loopStart, sample.loopStart, sample.loopLength] : [];
  result.knobs.push(...loop.flatMap((value) => bytesOf(value, 4)));
  return result;
}

function filter(step: Step): Operation {
  const { lowpass, bandpass, highpass } = step.switches;
  const band = [FILTER.minusBand, 0, FILTER.band][bandpass! + 1]!;
  const flags = (lowpass ? FILTER.low : 0) | band | [FILTER.minusHigh, FILTER.noHigh, 0][highpass! + 1]!;
  return { ...withKnobs("filter", step, [0, 1], [flags]), flags };
}

function delay(step: Step, channel: number): Operation {
  const count = step.lines.length / channelsOf(step);
  const lengths = channel === 1 ? step.lines.slice(0, count) : step.lines.slice(-count);
  const result = withKnobs("delay", step, [0, 1, 3, 2, 4], [count, ...lengths.flatMap((each) => bytesOf(each, 2))]);
  result.knobs[4] = step.switches.notetracking!;
  result.flags = (step.switches.notetracking ? DELAY.tracksNote : 0) | (step.modulated[4] ? DELAY.movedTime : 0);
  return result;
}

function toBus(step: Step, bus: number, port: number, choose: Chooser): Operation[] {
  if (step.stereo && choose.flag("a handler for stereo buses")) return [withKnobs("aux2", step, [port], [bus])];
  return [0, 1].slice(0, channelsOf(step)).map((channel) => withKnobs("aux", step, [port], [bus + channel]));
}

function outaux(step: Step, choose: Chooser): Operation[] {
  if (step.stereo && !choose.flag("no handler for outaux")) return [withKnobs("outaux2", step)];
  return [operation(step.stereo ? "push2" : "push"), ...toBus(step, 0, 0, choose), ...toBus(step, 2, 1, choose)];
}

function lowerUnit(step: Step, sample: Sample | undefined, choose: Chooser): Operation[] {
  const { type, stereo, switches } = step;
  const doubled = stereo ? [operation("push")] : [];
  switch (type) {
    case "envelope":
    case "loadval":
    case "loadnote":
      return [withKnobs(type, step), ...doubled];
    case "oscillator":
      return perChannel(step, (channel) => [oscillator(step, channel, sample)]);
    case "noise":
      return perChannel(step, () =>
        choose.flag("noise in three operations")
          ? [operation("random"), withKnobs("distort", step, [0]), withKnobs("gain", step, [1])]
          : [withKnobs(type, step)],
      );
    case "receive":
      return perChannel(step, (channel) => [withKnobs(type, step, [channel])]);
    case "in":
      return perChannel(step, (channel) => [operation(type, [switches.channel! + channel])]);
    case "filter":
      return onEachChannel(step, () => filter(step));
    case "delay":
      return onEachChannel(step, (channel) => delay(step, channel));
    case "compressor":
      return [operation(stereo ? "power2" : "power"), withKnobs("compress", step, [0, 1, 3, 4, 2]), ...doubled];
    case "pan":
      if (!stereo && choose.flag("pan as push and stereo pan")) return [operation("push"), withKnobs("pan2", step)];
      return [withKnobs(stereo ? "pan2" : "pan", step)];
    case "out":
    case "aux":
      return toBus(step, switches.channel ?? 0, 0, choose);
    case "outaux":
      if (stereo || !choose.flag("mono outaux as stereo")) return outaux(step, choose);
      return [operation("loadval", [], [64]), operation("xch"), ...outaux({ ...step, stereo: true }, choose)];
    case "pop":
      return perChannel(step, () => [operation(type)]);
    case "add":
    case "addp":
    case "mul":
    case "mulp":
    case "push":
    case "xch":
      return [operation(stereo ? `${type}2` : type)];
    default:
      return onEachChannel(step, () => withKnobs(type, step));
  }
}

function lowerSend(step: Step, copiesOf: (step: Step, port: number) => number, choose: Chooser): Operation[] {
  const targets = [0, 1].slice(0, channelsOf(step)).map((channel) =>
    step.feeds.flatMap((feed) => {
      const port = feed.port + channel;
      return Array.from({ length: copiesOf(feed.step, port) }, (_, copy) => ({ ...feed, port, copy }));
    }),
  );
  const feedAll = (pops: boolean, amount: number, port: number): Operation[] =>
    targets.flatMap((each, channel) => {
      const sends = each.map((target): Operation => ({ ...operation("send", [], [amount]), ports: [port], target }));
      if (!pops) return channel === 1 && sends.length > 0 ? [operation("xch"), ...sends, operation("xch")] : sends;
      if (sends.length === 0 || choose.flag("sendpop as send and pop")) return [...sends, operation("pop")];
      return [...sends.slice(0, -1), { ...sends.at(-1)!, kind: "sendpop" }];
    });
  const pops = step.switches.sendpop === 1;
  const isSimple = targets.flat().length === 1 && step.feeds[0]!.step !== step;
  if (!step.modulated[0] || isSimple) return feedAll(pops, step.knobs[0]!, 0);
  // The amount is read once and ahead, so that it has one port, which is cleared before this send can reach it.
  const scale = step.stereo ? [operation("push"), operation("mul2")] : [operation("mul")];
  const drop = pops ? perChannel(step, () => [operation("pop")]) : [];
  return [withKnobs("loadval", step), ...scale, ...feedAll(true, 128, NO_PORT), ...drop];
}

/** The operations that stand for each unit. */
export function lower(parts: Part[], samples: Map<Step, Sample>, choose: Chooser): Lowering {
  const steps = parts.flatMap((part) => part.steps);
  const lowering: Lowering = new Map();
  for (const step of steps) if (step.type !== "send") lowering.set(step, lowerUnit(step, samples.get(step), choose));
  const copiesOf = (step: Step, port: number): number =>
    step.type === "send" ? Number(port === 0) : lowering.get(step)!.filter(({ ports }) => ports.includes(port)).length;
  for (const step of steps) if (step.type === "send") lowering.set(step, lowerSend(step, copiesOf, choose));
  return lowering;
}
