import { type Shape, sizeOf } from "../model/shape.ts";

/** Says which units of two layers are connected. */
export interface Pattern {
  readonly name: string;
  /** Returns what lists the senders of one receiver. It is called once for each receiver, in order. */
  plan(send: Shape, receive: Shape, isSameLayer: boolean): (receiver: number) => ArrayLike<number>;
}

/** The senders of receiver r are `senders[starts[r]]` up to `senders[starts[r + 1] - 1]`, ascending. */
export interface Connections {
  readonly starts: Int32Array;
  readonly senders: Int32Array;
}

const MOST_SYNAPSES = 2 ** 27;

export function checkSynapseCount(count: number): void {
  if (count > MOST_SYNAPSES) throw new RangeError(`a path can have at most ${MOST_SYNAPSES} synapses`);
}

export function connectionsOf(pattern: Pattern, send: Shape, receive: Shape, isSameLayer = false): Connections {
  const sendersOf = pattern.plan(send, receive, isSameLayer);
  const [senderCount, receiverCount] = [sizeOf(send), sizeOf(receive)];
  const starts = new Int32Array(receiverCount + 1);
  let senders = new Int32Array(64);
  let count = 0;
  for (let receiver = 0; receiver < receiverCount; receiver++) {
    const row = Int32Array.from(sendersOf(receiver)).sort();
    if (row[0]! < 0 || row.at(-1)! >= senderCount) {
      throw new RangeError(
        `pattern ${pattern.name} gives receiver ${receiver} a sender outside 0 to ${senderCount - 1}`,
      );
    }
    checkSynapseCount(count + row.length);
    if (count + row.length > senders.length) {
      const grown = new Int32Array(2 * (count + row.length));
      grown.set(senders);
      senders = grown;
    }
    for (let at = 0; at < row.length; at++) if (row[at] !== row[at - 1]) senders[count++] = row[at]!;
    starts[receiver + 1] = count;
  }
  return { starts, senders: senders.slice(0, count) };
}

export function synapseIndex({ starts, senders }: Connections, sender: number, receiver: number): number {
  let [low, high] = [starts[receiver] ?? 0, starts[receiver + 1] ?? 0];
  if (receiver < 0) return -1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (senders[middle] === sender) return middle;
    if (senders[middle]! < sender) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The pattern for the return path: it has a synapse from b to a wherever `forward` has one from a to b. */
export function reciprocal(forward: Pattern): Pattern {
  return {
    name: `reciprocal ${forward.name}`,
    plan(send, receive, isSameLayer) {
      const { starts, senders } = connectionsOf(forward, receive, send, isSameLayer);
      const rows = Array.from({ length: sizeOf(receive) }, (): number[] => []);
      for (let unit = 0; unit + 1 < starts.length; unit++) {
        for (let at = starts[unit]!; at < starts[unit + 1]!; at++) rows[senders[at]!]!.push(unit);
      }
      return (receiver) => rows[receiver]!;
    },
  };
}

export interface SelfOption {
  /** Whether a unit may connect to itself, in a path within one layer. False unless given. */
  self?: boolean;
}

/** `pattern`, less the synapses from units to themselves unless `self` is set. */
export function withSelf({ self = false }: SelfOption, pattern: Pattern): Pattern {
  return {
    name: pattern.name,
    plan(send, receive, isSameLayer) {
      const sendersOf = pattern.plan(send, receive, isSameLayer);
      if (self || !isSameLayer) return sendersOf;
      return (receiver) => Array.from(sendersOf(receiver)).filter((sender) => sender !== receiver);
    },
  };
}
