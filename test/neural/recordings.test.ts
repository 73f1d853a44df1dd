import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as neural from "../../src/neural/index.ts";
import { describeWith, sharedPath } from "../support/needs.ts";

const recording = (name) => JSON.parse(readFileSync(sharedPath("reference/networks", name), "utf8"));
const lower = (name) => name && name[0].toLowerCase() + name.slice(1);
const countOf = ({ current, previous, changed }) => [current, previous, changed];

function buildLayout({ layers, vertical }) {
  const network = new neural.MirrorNetwork();
  for (const { name, shape, rel, xAlign, yAlign, place, ...rest } of layers) {
    const placement = { ...rest, relation: lower(rel), xAlign: lower(xAlign), yAlign: lower(yAlign) };
    const layer = network.addLayer(name, shape, { placement });
    if (place) layer[`place${place}`](network.layer(rest.other), rest.space);
  }
  if (vertical) network.stackLayers();
  return network.build();
}

describeWith(["../shared"], "emergent's recordings", () => {
  describe("layout", () => {
    const { layouts, index4DFrom2D, centerPools, sample2D } = recording("layout-cases.json");
    const quirk = (id) => buildLayout(layouts.find((layout) => layout.id === id));

    it.each(layouts.filter(({ quirk }) => !quirk))("places $id", (layout) => {
      const network = buildLayout(layout);
      const byName = (key) => Object.fromEntries(network.layers.map((layer) => [layer.name, layer[key]]));
      expect(byName("position")).toEqual(layout.expect.pos);
      expect(byName("size")).toEqual(layout.expect.size);
      expect(network.bounds.max).toEqual(layout.expect.maxPos);
    });

    it("does not share the recorded faults", () => {
      expect(() => quirk("unknown-other")).toThrow('layer "Lost" cannot be placed: the network has no layer "Nope"');
      expect(() => quirk("cycle")).toThrow("in a circle: A, B, A");
      expect(quirk("scale-lost-on-auto-placement").layer("B").size).toEqual([2, 2]);
      expect(quirk("vertical-layout").layers.map(({ position }) => position[2])).toEqual([0, 1, 2]);
      expect(quirk("six-relations-default-space").bounds.min).toEqual([-8, -7, -1]);
    });

    it("indexes pools and samples", () => {
      for (const { shape, x, y, index, flat = -1 } of index4DFrom2D) {
        expect([neural.poolIndexAt(shape, x, y) ?? null, neural.unitAt(shape, x, y)]).toEqual([index, flat]);
        if (index) expect([neural.flatIndex(shape, index), neural.pointOf(shape, flat)]).toEqual([flat, [x, y]]);
      }
      for (const { shape, n, indexes, sampleShape } of centerPools) {
        expect(neural.centerPools(shape, n)).toEqual({ indexes, shape: sampleShape });
      }
      for (const { shape, maxSize, indexes, sampleShape } of sample2D) {
        expect(neural.cornerUnits(shape, maxSize)).toEqual({ indexes, shape: sampleShape });
      }
    });
  });

  it.each(recording("pattern-cases.json").cases)("connects $pattern with $options", (each) => {
    const renamed = { SelfCon: "self", NCons: "count", RecvStart: "receiveStart" };
    const options = Object.entries(each.options).map(([key, value]) => [
      renamed[key] ?? lower(key),
      typeof value === "object" ? { x: value.X, y: value.Y } : value,
    ]);
    const forward = new Map(Object.entries(neural)).get(lower(each.pattern))(Object.fromEntries(options));
    const pattern = each.options.Recip ? neural.reciprocal(forward) : forward;
    const { starts, senders } = neural.connectionsOf(pattern, each.send, each.recv, each.same);
    expect([...starts.slice(1)].map((end, unit) => [...senders.slice(starts[unit], end)])).toEqual(each.senders);
  });

  describe("environments", () => {
    const { table: rows, counters, cases, edges } = recording("env-traces.json");
    const table = new neural.Table(
      [
        { name: "Name", type: "string" },
        { name: "Group", type: "string" },
        { name: "Freq", type: "float64" },
        { name: "Input", type: "float32", shape: [1, 2] },
      ],
      rows.map((row) => ({ ...row, Input: row.Input.flat() })),
    );
    const kinds = {
      FixedTable: neural.FixedTable,
      FreqTable: neural.FrequencyTable,
      MPIFixedTable: neural.ShardedTable,
    };
    const stateOf = (environment) => ({
      ...Object.fromEntries(
        ["Run", "Epoch", "Trial"].map((scale) => [lower(scale), countOf(environment.counter(scale))]),
      ),
      name: [environment.trialName.current, environment.trialName.previous],
      group: [environment.groupName.current, environment.groupName.previous],
    });

    function replay(each) {
      const { sequential, nSamples: samples, rndSamp: random, rank, procs: size } = each;
      const environment = each.continues
        ? replay(cases.find(({ id }) => id === each.continues))
        : new kinds[each.env](table.view(each.view), { sequential, samples, random, rank, size });
      environment.init(each.initRun);
      expect(stateOf(environment)).toEqual(each.afterInit);
      if (each.order) expect(environment.order).toEqual(each.order);
      for (const step of each.random ? [] : each.steps) {
        expect(environment.step()).toBe(true);
        expect({ ...stateOf(environment), row: environment.row, input: [...environment.state("Input").data] }).toEqual(
          step,
        );
      }
      return environment;
    }

    it.each(counters)("counts up to $max", ({ max, steps }) => {
      const counter = new neural.Counter(max);
      for (const { op, returns, state, ...rest } of steps) {
        const method = { init: "reset", incr: "increment", same: "hold", set: "set" }[op];
        expect([counter[method](...Object.values(rest)), countOf(counter)]).toEqual([returns, state]);
      }
    });

    it.each(cases)("replays $id", (each) => {
      const environment = replay(each);
      if (!each.random || each.rndSamp) return;
      const recorded = each.steps.filter(({ epoch }) => epoch[0] === 0).map(({ row }) => row);
      const epochs = [0, 1, 2].map(() => recorded.map(() => environment.step() && environment.row));
      for (const epoch of epochs) expect(epoch.toSorted()).toEqual(recorded.toSorted());
      expect(new Set(epochs.map(String)).size).toBeGreaterThan(1);
    });

    it("has the recorded edges, with errors for the crashes", () => {
      const environment = new neural.FixedTable(table);
      expect(countOf(environment.counter("Block"))).toEqual(edges.counterForUnsupportedScale);
      expect(environment.states).toEqual(edges.states);
      expect(() => environment.row).toThrow("call step() first");
      environment.step();
      expect([environment.state("Freq"), environment.state("Nope")]).toEqual([undefined, undefined]);
      expect(() => new neural.FixedTable(table.view([]))).toThrow("has no rows");
      expect(() => new neural.FrequencyTable(table.view([4]))).toThrow("0 trials");
    });
  });
});
