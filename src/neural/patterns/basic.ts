import { asPools, type Shape, sizeOf } from "../model/shape.ts";
import { checkWhole, countUp, roundAway } from "../numbers.ts";
import { Random } from "../random.ts";
import { checkSynapseCount, type Pattern, type SelfOption, withSelf } from "./pattern.ts";

export interface PairingOptions {
  /** How many pairs to make. As many as fit unless given. */
  count?: number;
  sendStart?: number;
  receiveStart?: number;
}

export interface DrawOptions extends SelfOption {
  /** The share of its possible senders that each receiver gets. 0.5 unless given. */
  share?: number;
  seed?: number;
}

export const poolSize = (shape: Shape): number => asPools(shape)[2] * asPools(shape)[3];
const poolCount = (shape: Shape): number => sizeOf(shape) / poolSize(shape);

export function full(options: SelfOption = {}): Pattern {
  return withSelf(options, {
    name: "full",
    plan(send, receive) {
      checkSynapseCount(sizeOf(send) * sizeOf(receive));
      const all = Int32Array.from(countUp(sizeOf(send)));
      return () => all;
    },
  });
}

/** Exactly the given senders for each receiver. */
export function listed(senders: readonly (ArrayLike<number> | undefined)[]): Pattern {
  return { name: "listed", plan: () => (receiver) => senders[receiver] ?? [] };
}

/** Returns what gives the sending partner of a receiving unit or pool, or -1. */
function pairing({ count = 0, sendStart = 0, receiveStart = 0 }: PairingOptions) {
  for (const [name, value] of Object.entries({ count, sendStart, receiveStart })) checkWhole(value, name);
  return (receiving: number, sendingCount: number): number => {
    const pair = receiving - receiveStart;
    return pair >= 0 && pair < (count || Infinity) && sendStart + pair < sendingCount ? sendStart + pair : -1;
  };
}

export function oneToOne(options: PairingOptions = {}): Pattern {
  const partnerOf = pairing(options);
  return {
    name: "oneToOne",
    plan: (send) => (receiver) => [partnerOf(receiver, sizeOf(send))].filter((sender) => sender >= 0),
  };
}

/**
 * Pool i fully to pool i. A 2D layer stands for a pool with each unit if it has as many units as the other has pools,
 * and otherwise connects whole to each.
 */
export function poolOneToOne(options: PairingOptions = {}): Pattern {
  const partnerOf = pairing(options);
  const { count = 0, sendStart = 0 } = options;
  return {
    name: "poolOneToOne",
    plan(send, receive) {
      const [sendsPools, receivesPools] = [send.length === 4, receive.length === 4];
      const [sendGroup, receiveGroup] = [sendsPools ? poolSize(send) : 1, receivesPools ? poolSize(receive) : 1];
      const [sendGroups, receiveGroups] = [sizeOf(send) / sendGroup, sizeOf(receive) / receiveGroup];
      const isWhole = sendsPools !== receivesPools && sendGroups !== receiveGroups;
      return (receiver) => {
        const group = Math.floor(receiver / receiveGroup);
        if (isWhole && receivesPools) return partnerOf(group, Infinity) < 0 ? [] : countUp(sizeOf(send));
        const chosen = Math.max(0, Math.min(count || Infinity, sendGroups - sendStart));
        if (isWhole) return countUp(chosen * sendGroup, sendStart * sendGroup);
        const partner = partnerOf(group, sendGroups);
        return partner < 0 ? [] : countUp(sendGroup, partner * sendGroup);
      };
    },
  };
}

/** Unit u of every pool to unit u of every pool. */
export function poolSameUnit(options: SelfOption = {}): Pattern {
  return withSelf(options, {
    name: "poolSameUnit",
    plan: (send, receive) => (receiver) => {
      const unit = receiver % poolSize(receive);
      return unit < poolSize(send) ? countUp(poolCount(send)).map((pool) => pool * poolSize(send) + unit) : [];
    },
  });
}

function drawFrom(name: string, possible: Pattern, { share = 0.5, seed = 4723 }: DrawOptions): Pattern {
  if (!(share >= 0)) throw new RangeError(`the share of pattern ${name} must be from 0 to 1, not ${share}`);
  return {
    name,
    plan(send, receive, isSameLayer) {
      const sendersOf = possible.plan(send, receive, isSameLayer);
      const random = new Random(seed);
      return (receiver) => {
        const senders = random.shuffle(Array.from(sendersOf(receiver)));
        return senders.slice(0, roundAway(share * senders.length));
      };
    },
  };
}

/** The same number of senders for each receiver, picked at random. */
export function uniformRandom(options: DrawOptions = {}): Pattern {
  const all: Pattern = { name: "full", plan: (send) => () => countUp(sizeOf(send)) };
  return drawFrom("uniformRandom", withSelf(options, all), options);
}

/** `uniformRandom` within each pair of pools that `poolOneToOne` makes. */
export function poolUniformRandom(options: DrawOptions & PairingOptions = {}): Pattern {
  return drawFrom("poolUniformRandom", withSelf(options, poolOneToOne(options)), options);
}
