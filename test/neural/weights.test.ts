import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  formatWeights,
  getWeights,
  mirrorWeights,
  oneToOne,
  parseWeights,
  readWeights,
  SpikingNetwork,
  setWeights,
} from "../../src/neural/index.ts";
import { parseJson } from "../../src/neural/weights/json-syntax.ts";
import { loadWeights, saveWeights } from "../../src/node/neural/index.ts";
import { scratchFolder } from "../support/command.ts";
import { damaged } from "../support/damage.ts";

function small(seed, inputs = 3) {
  const network = new SpikingNetwork({ name: `Seed ${seed}`, seed });
  network.addLayer("Entrée", [1, inputs], { type: "Input" });
  network.addLayer("Out", [1, 2], { type: "Target" });
  network.connect("Entrée", "Out", { pattern: oneToOne() });
  network.connect("Entrée", "Out");
  return network.build();
}

const textOf = (source, options) => formatWeights(getWeights(source), options);
const unit = (index, lines) =>
  `<UgUn ${index} a b>\n<Un>\n0.25\n<Cg 0 From:In>\n<Cn 2>\n${lines}\n</Cn>\n</Cg>\n</Un>\n</UgUn>`;
const OLD = `<Fmt TEXT>\n<Name Old>\n<Lay Out>\n<acts_m_avg 0.2>\n<Ug>\n${unit(0, "0 0.1 0.7\n1 0.2 0.8")}\n</Ug>\n<Ug>\n${unit(0, "1 0.4 1\n0 0.3 1")}\n</Ug>\n</Lay>\n`;

describe("weight files", () => {
  it.each([1, 2])("carry all that was learned in version %i", (version) => {
    const [from, to] = [small(1), small(2)];
    from.metadata.set("Epoch", '"12"\n');
    const text = textOf(from, { version });
    expect(Object.keys(JSON.parse(text).Layers[1])).toEqual(["Layer", version === 1 ? "Prjns" : "Paths"]);
    setWeights(to, parseWeights(text.replaceAll('"Wt"', '"wT"')));
    expect(getWeights(to)).toEqual(getWeights(from));
    expect(to.paths[1].values("LWt")).toEqual(from.paths[1].values("LWt"));
  });

  it("carry one layer or one path alone", () => {
    const [from, layerOnly, pathOnly] = [small(1), small(2), small(2)];
    setWeights(layerOnly.layers[1], parseWeights(textOf(from.layers[1])));
    setWeights(pathOnly.paths[1], parseWeights(textOf(from.paths[1])));
    expect(textOf(layerOnly.layers[1])).toBe(textOf(from.layers[1]));
    expect(pathOnly.paths.map((path) => textOf(path))).toEqual([textOf(small(2).paths[0]), textOf(from.paths[1])]);
  });

  it("leave out and leave alone what is off", () => {
    const [from, to] = [small(1), small(2)];
    from.paths[0].off = to.paths[0].off = true;
    expect(JSON.parse(textOf(from)).Layers[1].Paths).toHaveLength(1);
    setWeights(to, parseWeights(textOf(from)));
    expect(to.paths.map((path) => textOf(path))).toEqual([textOf(small(2).paths[0]), textOf(from.paths[1])]);
  });

  it("write small weights as emergent does", () => {
    const [path] = small(1).paths;
    path.setValues("Wt", [1.5e-7, 0.123456]);
    expect(textOf(path, { digits: 4 }).match(/"Wt": .*/g)).toEqual(['"Wt": [ 1.5e-07 ],', '"Wt": [ 0.1235 ],']);
  });

  it("read the older text, with units numbered by group", () => {
    const network = mirrorWeights(parseWeights(OLD));
    const [path] = network.paths;
    expect([network.name, path.name, path.receiver.metadata.get("ActMAvg")]).toEqual(["Old", "InToOut", "0.2"]);
    expect([path.values("Wt"), path.values("Wt1")]).toEqual([
      Float32Array.of(0.1, 0.2, 0.3, 0.4),
      Float32Array.of(0.7, 0.8, 1, 1),
    ]);
  });

  it("are the same however they were saved, and whatever they are named", async () => {
    const [folder, weights] = [scratchFolder(), getWeights(small(1))];
    const text = formatWeights(weights);
    saveWeights(join(folder, "a.WTS.GZ"), weights);
    const packed = readFileSync(join(folder, "a.WTS.GZ"));
    expect(packed[0]).toBe(0x1f);
    const utf16 = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
    for (const bytes of [packed, utf16, gzipSync(utf16), Buffer.from(text, "latin1"), `\ufeff${text}`]) {
      writeFileSync(join(folder, "b.wts"), bytes);
      expect(formatWeights(await loadWeights(join(folder, "b.wts")))).toBe(text);
      expect(formatWeights(await readWeights(Buffer.from(bytes)))).toBe(text);
    }
    await expect(readWeights(packed.subarray(0, -20), { source: "a.gz" })).rejects.toThrow(
      "a.gz: the gzip data is damaged",
    );
    await expect(loadWeights(join(folder, "none.wts"))).rejects.toThrow("none.wts");
  });

  it.each([
    [(text) => text.slice(0, 200), "w: line 16, column 13: the file is cut short"],
    [(text) => text.replace('"N": 1,', '"N": NaN,'), 'w: line 16, column 13: expected a value, not "NaN,"'],
    [
      (text) => text.replace("[ 0, 1, 2 ]", "[ 0, 1 ]"),
      'layer "Out", path 2 from "Entrée", receiver 0: 2 senders have 3 values of "Wt"',
    ],
    [(text) => text.replace("[ 0, 1, 2 ]", "[ 0, -1, 2 ]"), `item 2 of "Si" must be a unit's index`],
    [(text) => text.replace('"Layers"', '"Tracks"'), "this is no weight file"],
    [() => OLD.replace("1 0.2 0.8", "1 x"), "w: line 12: expected a sender's index and a weight"],
    [() => OLD.replace("</Lay>\n", ""), 'cut short, in layer "Out"'],
    [() => "", "the file is empty"],
  ])("name the place of damage %#", (damage, message) => {
    expect(() => parseWeights(damage(textOf(small(1))), { source: "w" })).toThrow(message);
  });

  it("change nothing unless all of a file fits", () => {
    const network = small(2);
    const before = textOf(network);
    expect(() => setWeights(network, getWeights(small(1, 4)))).toThrow(
      'the file has a unit 3, but layer "Entrée" has only 3 units (1×3)',
    );
    const weights = getWeights(small(1));
    weights.layers.push({ ...weights.layers[0], name: "Extra" });
    expect(() => setWeights(network, weights)).toThrow('the network has no layer "Extra"');
    expect(textOf(network)).toBe(before);
    expect(setWeights(network, weights, { skipUnknown: true })).toHaveLength(1);
    expect(textOf(network)).toBe(textOf(small(1)));
  });

  it("load whole or give an error with a place, whatever the damage", () => {
    const network = small(2);
    const files = [textOf(small(1)), OLD.replaceAll(":In", ":Entrée")].map((text) => damaged(Buffer.from(text)));
    const property = fc.property(fc.oneof(...files), (bytes) => {
      const before = textOf(network);
      try {
        setWeights(network, parseWeights(new TextDecoder().decode(bytes)));
      } catch (error) {
        expect(error.message).toMatch(/line \d|layer|path|top level|is empty/);
        expect(textOf(network)).toBe(before);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it("place a fault in JSON no earlier than it is", () => {
    const property = fc.property(fc.jsonValue(), (value) => {
      const text = `[${JSON.stringify(value)},\n?]`;
      expect(() => parseJson(text)).toThrow('line 2, column 1: expected a value, not "?]"');
    });
    fc.assert(property, { seed: 1 });
  });
});
