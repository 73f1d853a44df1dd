import type { Layer } from "../model/layer.ts";
import type { Shape } from "../model/shape.ts";
import { listed } from "../patterns/basic.ts";
import { setWeights } from "../weights/transfer.ts";
import { type LayerWeights, type NetworkWeights, VALUE_KEYS } from "../weights/types.ts";
import { MirrorNetwork } from "./mirror-network.ts";

/** Lower bounds: a file does not say how large a layer is. */
function unitCounts(layers: readonly LayerWeights[]): Map<string, number> {
  const counts = new Map(layers.map(({ name }) => [name, 1]));
  const reach = (name: string, count: number): void => void counts.set(name, Math.max(count, counts.get(name) ?? 1));
  for (const { name, units, paths } of layers) {
    for (const values of units.values()) reach(name, values.length);
    for (const { from, receivers } of paths) {
      reach(from, 1);
      for (const { index, senders } of receivers) {
        reach(name, index + 1);
        for (const sender of senders) reach(from, sender + 1);
      }
    }
  }
  return counts;
}

/** A row for a few units, and otherwise the squarest rectangle that they fill. */
function guessShape(count: number): Shape {
  let rows = count <= 12 ? 1 : Math.floor(Math.sqrt(count));
  while (count % rows !== 0) rows--;
  return [rows, count / rows];
}

/** Each layer is a level above the nearest of its senders that come before it; the layers of a level form a row. */
function arrange(network: MirrorNetwork): void {
  const levels = new Map<string, number>();
  const rows: Layer[][] = [];
  for (const layer of network.layers) {
    const below = layer.incoming.flatMap(({ sender }) => levels.get(sender.name) ?? []);
    const level = below.length === 0 ? 0 : Math.min(...below) + 1;
    levels.set(layer.name, level);
    rows[level] = [...(rows[level] ?? []), layer];
  }
  for (const [level, row] of rows.entries()) {
    const gap = Math.max(2, ...row.map((layer) => layer.size[0] / 4));
    let x = -row.reduce((width, layer) => width + layer.size[0] + gap, -gap) / 2;
    for (const layer of row) {
      layer.placement = { at: [x, 0, level] };
      x += layer.size[0] + gap;
    }
  }
}

/** A network with exactly the synapses of a weight file. Shapes that are not given by layer name are guessed. */
export function mirrorWeights(weights: NetworkWeights, shapes: Readonly<Record<string, Shape>> = {}): MirrorNetwork {
  const network = new MirrorNetwork();
  const layers = weights.layers.map((layer) => ({ ...layer, name: layer.name || "Receiver" }));
  for (const [name, count] of unitCounts(layers)) {
    network.addLayer(name, Object.hasOwn(shapes, name) ? shapes[name]! : guessShape(count));
  }
  for (const name of Object.keys(shapes)) network.layer(name);
  for (const saved of layers) {
    const layer = network.layer(saved.name);
    layer.description = [...saved.metadata].map(([key, value]) => `${key} ${value}`).join(", ");
    for (const name of saved.units.keys()) {
      if (!layer.hasVariable(name)) layer.addVariable(name, { description: "From the weight file", range: "auto" });
      layer.savedVariables.push(name);
    }
    for (const { from, receivers } of saved.paths) {
      const senders: number[][] = [];
      for (const receiver of receivers) senders[receiver.index] = receiver.senders;
      const order = network.layers.indexOf(network.layer(from)) - network.layers.indexOf(layer);
      const type = order === 0 ? "Lateral" : order < 0 ? "Forward" : "Back";
      const path = network.connect(from, layer, { type, pattern: listed(senders) });
      const valueCount = receivers.reduce((most, { values }) => Math.max(most, values.length), 1);
      for (const name of VALUE_KEYS.slice(1, valueCount)) {
        path.addVariable(name, { description: "A further value from the weight file" }).savedVariables.push(name);
      }
    }
  }
  arrange(network);
  setWeights(network.build(), { ...weights, layers });
  return network;
}
