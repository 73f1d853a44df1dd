import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  applySheet,
  centerPools,
  circle,
  combineSheets,
  connectionsOf,
  listed,
  MirrorNetwork,
  oneToOne,
  poolOneToOne,
  poolRect,
  poolUniformRandom,
  reciprocal,
  rect,
  SpikingNetwork,
  uniformRandom,
} from "../../src/neural/index.ts";

function rowsOf(pattern, send, receive, same = false) {
  const { starts, senders } = connectionsOf(pattern, send, receive, same);
  return [...starts.slice(1)].map((end, unit) => [...senders.slice(starts[unit], end)]);
}

function twoLayers(Kind = MirrorNetwork, options = {}) {
  const network = new Kind(options);
  network.addLayer("Tone", [2, 3], { type: "Input", classes: ["Early Sensory"] });
  network.addLayer("Pools", [2, 2, 1, 2]);
  network.connectBoth("Tone", "Pools");
  network.connectLateral("Pools", { pattern: oneToOne({ sendStart: 1 }), classes: ["Chain"] });
  return network.build();
}

describe("layers and paths", () => {
  it("are found by name, class and direction", () => {
    const network = twoLayers();
    const [forward, back, lateral] = network.paths;
    expect(network.path("ToneToPools")).toBe(forward);
    expect([forward.reverse, back.reverse, back.type, lateral.type]).toEqual([back, forward, "Back", "Lateral"]);
    expect(network.layer("Pools").pathFrom("Pools", "Lateral")).toBe(lateral);
    expect(network.layer("Pools").pathTo("Tone")).toBe(back);
    expect(network.layersByClass("Sensory", "Target")).toEqual([network.layers[0]]);
    expect(network.layers[0].addClass("Early").classes).toEqual(["Input", "Early", "Sensory"]);
    expect(["x chai", "LATER", "back", ""].map((words) => lateral.isTypeOrClass(words))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(() => network.layer("Tune")).toThrow('no layer "Tune" (it has Tone, Pools)');
    expect(() => network.layer("Tone").pathFrom("Tone")).toThrow('layer "Tone" has no path from "Tone"');
  });

  it("hold a value for each unit of each pattern", () => {
    const network = twoLayers(MirrorNetwork, { parallel: 2 });
    const [tone, pools] = network.layers;
    pools.setValues("Act", [0, 1, 2, 3, 4, 5, 6, 7], 1);
    tone.setValues("Act", { shape: [2, 3], data: [-2, 0, 0, 0, 0, 0] });
    expect([pools.poolCount, tone.poolCount, pools.value("Act", [1, 0, 0, 1], 1), pools.value("Act", 5)]).toEqual([
      4, 0, 5, 0,
    ]);
    expect([
      pools.value("Nope", 0),
      pools.value("Act", 8),
      pools.value("Act", [2, 0, 0, 0]),
      pools.value("Act", 0, 2),
    ]).toEqual(Array(4).fill(NaN));
    expect(network.range("Act")).toEqual([-2, 7]);
    pools.sample = centerPools(pools.shape, 1);
    expect(pools.sampleTensor("Act", 1)).toEqual({ shape: [1, 1, 1, 2], data: Float32Array.of(0, 1) });
    pools.sample = { indexes: [7, 2, 1], shape: [2, 2] };
    expect(pools.sample.shape).toEqual([3]);
    tone.addVariable("Age", { range: [0, 9], description: "In epochs" }).setValues("Age", Array(6).fill(3), 1);
    expect(network.unitVariables.map(({ name }) => name)).toEqual(["Act", "Age", "Bias", "Net"]);
    expect(network.unitVariables[1]).toMatchObject({ zeroCentered: false, description: "In epochs" });
    expect(network.build().range("Age")).toEqual([0, 0]);
  });

  it("read and write single synapses", () => {
    const chain = twoLayers().paths[2];
    expect([chain.setValue("Wt", 3, 2, 0.5), chain.setValue("Wt", 2, 2, 9)]).toEqual([true, false]);
    expect([
      chain.synapseIndex(3, 2),
      chain.synapseIndex(2, 2),
      chain.synapseIndex(1, -1),
      chain.value("Wt", 0, 99),
    ]).toEqual([2, -1, -1, NaN]);
    expect([...chain.valuesInto("Wt", 2)]).toEqual([NaN, NaN, NaN, 0.5, NaN, NaN, NaN, NaN]);
    expect([...chain.valuesFrom("Wt", 3)]).toEqual([NaN, NaN, 0.5, NaN, NaN, NaN, NaN, NaN]);
    chain.sender.off = true;
    expect(chain.isActive).toBe(false);
  });

  it("refuse what does not fit, and stay as they were", () => {
    const network = twoLayers();
    const [tone] = network.layers;
    expect(() => tone.setValues("Act", [1, 2])).toThrow('layer "Tone" takes 6 values (2×3), not 2');
    expect(() => tone.setValues("Act", { shape: [3, 2], data: Array(6).fill(1) })).toThrow("the shape 2×3, not 3×2");
    expect(() => tone.setValues("Act", [1, 1, NaN, 1, 1, 1])).toThrow("value 2 is NaN");
    expect(() => tone.values("Ac")).toThrow('no variable "Ac" (it has Act, Bias, Net)');
    expect(() => tone.lesion([0, 6])).toThrow("from 0 to 5, not 6");
    expect(() => network.addLayer("Tone", [1, 1])).toThrow('already has a layer "Tone"');
    expect(() => network.addLayer("Empty", [0, 4])).toThrow('each size of layer "Empty"');
    expect(() => network.addLayer("Vast", [1e5, 1e5])).toThrow("the most is");
    expect(() => network.connect("Tone", twoLayers().layers[0])).toThrow("does not belong");
    expect([network.layers.length, network.paths.length, ...tone.values("Act"), ...tone.lesioned].join("")).toBe(
      "23000000000000",
    );
    network.connect("Tone", "Pools", { pattern: listed([[6]]) });
    expect(() => network.build()).toThrow(
      'path "ToneToPools": pattern listed gives receiver 0 a sender outside 0 to 5',
    );
  });

  it("draw the same weights and lesions from the same seed", () => {
    const drawn = (seed) => {
      const network = twoLayers(SpikingNetwork, { seed });
      return [[...network.paths[0].values("Wt")], network.lesionShare("Pools", 0.5)];
    };
    expect(drawn(1)).toEqual(drawn(1));
    expect(drawn(1)[0]).not.toEqual(drawn(2)[0]);
    expect(new Set(drawn(1)[1]).size).toBe(4);
  });
});

describe("patterns", () => {
  it("give each receiver exactly its share of random senders, and the reciprocal their transpose", () => {
    const shape = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 2, maxLength: 2 });
    const property = fc.property(
      shape,
      shape,
      fc.nat(12),
      fc.nat(),
      fc.boolean(),
      (send, other, tenths, seed, same) => {
        const [receive, pattern] = [same ? send : other, uniformRandom({ share: tenths / 10, seed })];
        const possible = send[0] * send[1] - Number(same);
        const [rows, back] = [rowsOf(pattern, send, receive, same), rowsOf(reciprocal(pattern), receive, send, same)];
        for (const [unit, row] of rows.entries()) {
          expect(row.length).toBe(Math.min(Math.round((tenths / 10) * possible), possible));
          expect(same && row.includes(unit)).toBe(false);
          expect(row).toEqual([...back.keys()].filter((sender) => back[sender].includes(unit)));
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("keep random senders within their pools", () => {
    const rows = rowsOf(poolUniformRandom({ share: 0.5 }), [1, 2, 2, 2], [1, 2, 1, 2]);
    expect(rows.map((row) => row.map((sender) => sender >> 2).join(""))).toEqual(["00", "00", "11", "11"]);
  });

  it("place windows", () => {
    expect(rowsOf(rect({ size: 5 }), [1, 3], [1, 1])).toEqual([[0, 1, 2]]);
    expect(rowsOf(rect({ size: 1, scale: "auto" }), [1, 5], [1, 2])).toEqual([[0], [2]]);
    expect(rowsOf(rect({ size: 1, scale: "auto", round: true }), [1, 5], [1, 2])).toEqual([[0], [3]]);
    expect(rowsOf(rect({ size: { x: 4, y: 1 } }), [1, 2, 2, 2], [1, 1])).toEqual([[0, 1, 4, 5]]);
    expect(rowsOf(poolRect({ start: { x: 1, y: 0 } }), [1, 2, 1, 2], [1, 2, 1, 1])).toEqual([
      [2, 3],
      [0, 1],
    ]);
    expect(rowsOf(circle({ radius: 1, wrap: false, scale: 3 }), [1, 5], [1, 2])).toEqual([
      [0, 1],
      [2, 3, 4],
    ]);
    expect(rowsOf(poolOneToOne({ count: 1, sendStart: 1 }), [1, 3, 1, 2], [1, 2])).toEqual([
      [2, 3],
      [2, 3],
    ]);
  });
});

describe("parameter sheets", () => {
  it("apply in order, with the last match winning", () => {
    const network = twoLayers(SpikingNetwork);
    const result = network.applySheet([
      { select: "#Pools", set: { "layer.inhibition.gain": 3 } },
      { select: "Layer", set: { "Layer.inhibition.gain": "1.05", "layer.poolInhibition.on": "true" } },
      { select: ".Sensory", apply: ({ params }) => Object.assign(params, { nominal: 0.3 }) },
      { select: ".Back", set: { "Prjn.scale.relative": 0.2 } },
      { select: ".Sens", set: { "layer.nominal": 1 } },
    ]);
    expect(result).toEqual({ matches: [1, 2, 1, 1, 0], warnings: ["entry 5 (.Sens) selects nothing"] });
    expect(network.reportParameters("changed").split("\n")).toEqual([
      'layer "Tone"',
      "  nominal = 0.3 (default 0.1)",
      "  inhibition.gain = 1.05 (default 0.9)",
      "  poolInhibition.on = true (default false)",
      'path "PoolsToTone"',
      "  scale.relative = 0.2 (default 1)",
      'layer "Pools"',
      "  inhibition.gain = 1.05 (default 1)",
      "  poolInhibition.on = true (default false)",
      "",
    ]);
    expect(network.reportParameters("key")).toContain("  learning.rate = 0.04\n");
    expect(network.reportParameters("key")).not.toContain("nmda");
    expect(network.reportParameters()).toContain("  nmda.magnesium = 1.4\n");
    network.resetParameters();
    expect(network.reportParameters("changed")).toBe("");
  });

  it.each([
    [{ "layer.inhibition.gian": 1 }, 'entry 2 (*): layer "Tone" has no parameter "inhibition.gian"'],
    [{ "layer.nominal": "many" }, 'nominal of layer "Tone" must be a number, not "many"'],
    [{ "layer.nominal": 1, "path.scale.relative": 1 }, "mixes settings for layer and path"],
    [{ nominal: 1 }, "starts with what it is for"],
    [{ "layer.__proto__.x": 1 }, "no parameter"],
  ])("change nothing if an entry sets %o", (set, message) => {
    const network = twoLayers(SpikingNetwork);
    const sheet = [
      { select: "Layer", set: { "layer.decay.slow": 0 } },
      { select: "*", set },
    ];
    expect(() => network.applySheet(sheet)).toThrow(message);
    expect(network.reportParameters("changed")).toBe("");
  });

  it("combine from named sets, and set a program's own settings", () => {
    const epochs = (count) => ({ Sim: [{ select: "Sim", set: { "sim.epochs": count } }] });
    const sets = { Base: epochs(10), Long: epochs(500), Other: {} };
    const sim = { kind: "sim", name: "main", classes: [], params: { epochs: 1 } };
    applySheet(combineSheets(sets, ["Long", "Other"], "Sim"), [sim]);
    expect(sim.params.epochs).toBe(500);
    expect(() => combineSheets(sets, ["Short"])).toThrow('no set "Short"');
  });
});
