import { quote } from "../errors.ts";
import { isFloat32, isUnitIndex } from "./parse-json.ts";
import type { LayerWeights, NetworkWeights, PathWeights, ReceiverWeights } from "./types.ts";

const RENAMED = new Map([
  ["acts_m_avg", "ActMAvg"],
  ["acts_p_avg", "ActPAvg"],
]);

/** Reads the tagged lines of C++ emergent, which list each unit's paths where the JSON lists each path's units. */
class TextReader {
  private readonly lines: string[];
  private lineNumber = 0;
  private readonly network: NetworkWeights = { name: "", metadata: new Map(), layers: [] };
  private layer: LayerWeights | undefined;
  private path: PathWeights | undefined;
  private unit = -1;
  /** Some files number the units of each group from 0. */
  private groupStart = 0;
  /** The senders of the current unit's paths so far, to tell two paths from one layer apart. */
  private sendersSeen: string[] = [];

  constructor(text: string) {
    this.lines = text.split("\n");
  }

  read(): NetworkWeights {
    for (let line = this.nextLine(); line !== undefined; line = this.nextLine()) {
      const [, tag, value = ""] = /^<([^\s>]+)(?:\s(.*))?>$/.exec(line) ?? [];
      if (tag === undefined) this.fail(`expected a tag in < >, not ${quote(line)}`);
      this.readTag(tag, value.trim());
    }
    if (this.layer) this.fail(`the file is cut short, in layer ${quote(this.layer.name)}`);
    if (this.network.layers.length === 0) this.fail("the file ends before its first layer");
    return this.network;
  }

  private fail(problem: string): never {
    throw new SyntaxError(`line ${this.lineNumber}: ${problem}`);
  }

  private nextLine(): string | undefined {
    while (this.lineNumber < this.lines.length) {
      const line = this.lines[this.lineNumber++]!.trim();
      if (line !== "") return line;
    }
    return undefined;
  }

  private readTag(tag: string, value: string): void {
    if (tag === "Fmt") {
      if (value !== "TEXT") this.fail(`the format is ${quote(value)}; save the weights as TEXT`);
    } else if (tag === "Name" && !this.layer) this.network.name = value;
    else if (tag === "Lay") this.openLayer(value);
    else if (tag === "/Lay") this.layer = this.path = undefined;
    else if (tag === "UgUn") this.openUnit(value);
    else if (tag === "Un") this.readBias();
    else if (tag === "Cg") this.openPath(value);
    else if (tag === "/Cg") this.path = undefined;
    else if (tag === "Cn") this.readSynapses(value);
    else if (value !== "" && !["Ug", "Network"].includes(tag) && !tag.startsWith("/")) {
      (this.path ?? this.layer ?? this.network).metadata.set(RENAMED.get(tag) ?? tag, value);
    }
  }

  private openLayer(name: string): void {
    if (name === "") this.fail("a layer needs a name");
    this.layer = { name, metadata: new Map(), units: new Map(), paths: [] };
    this.network.layers.push(this.layer);
    [this.path, this.unit, this.groupStart] = [undefined, -1, 0];
  }

  private openUnit(value: string): void {
    const index = Number(/^\d+(?=\s|$)/.exec(value)?.[0]);
    if (!this.layer) this.fail("a unit stands outside any layer");
    if (index === 0) this.groupStart = this.unit + 1;
    if (!isUnitIndex(this.groupStart + index)) this.fail(`${quote(value)} does not start with a unit's index`);
    this.unit = this.groupStart + index;
    this.sendersSeen = [];
  }

  private layerOfUnit(what: string): LayerWeights {
    return this.layer && this.unit >= 0 ? this.layer : this.fail(`${what} stands outside any unit`);
  }

  private readBias(): void {
    const { units } = this.layerOfUnit("a bias");
    if (this.lines[this.lineNumber]?.trim().startsWith("<")) return;
    const biases = units.get("Bias") ?? [];
    const bias = this.readNumbers("a bias")[0]!;
    while (biases.length < this.unit) biases.push(0);
    biases[this.unit] = bias;
    units.set("Bias", biases);
  }

  private openPath(value: string): void {
    const { paths } = this.layerOfUnit("a path");
    const from = /^\d+\s+(?:(?:Fm|From):)?\s*(\S.*)$/.exec(value)?.[1] ?? this.fail(`${quote(value)} names no sender`);
    const repeats = this.sendersSeen.filter((sender) => sender === from).length;
    this.sendersSeen.push(from);
    this.path = paths.filter((path) => path.from === from)[repeats];
    if (this.path) return;
    this.path = { from, metadata: new Map(), metaValues: new Map(), receivers: [] };
    paths.push(this.path);
  }

  private readNumbers(expected: string): number[] {
    const line = this.nextLine() ?? this.fail("the file is cut short");
    const numbers = line.split(/\s+/).map(Number);
    return numbers.every(isFloat32) ? numbers : this.fail(`expected ${expected}, not ${quote(line)}`);
  }

  private readSynapses(count: string): void {
    if (!this.path) this.fail("synapses stand outside any path");
    if (!/^\d+$/.test(count)) this.fail(`${quote(count)} is no number of synapses`);
    const receiver: ReceiverWeights = { index: this.unit, senders: [], values: [[]] };
    for (let at = 0; at < Number(count); at++) {
      const [sender, ...values] = this.readNumbers("a sender's index and a weight");
      if (at === 0) receiver.values = values.slice(0, 3).map(() => []);
      if (!isUnitIndex(sender) || values.length < Math.max(1, receiver.values.length)) {
        this.fail("expected a sender's index and a weight");
      }
      receiver.senders.push(sender);
      for (const [which, list] of receiver.values.entries()) list.push(values[which]!);
    }
    this.path.receivers.push(receiver);
  }
}

export const readTextWeights = (text: string): NetworkWeights => new TextReader(text).read();
