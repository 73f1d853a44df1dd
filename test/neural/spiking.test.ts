import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  createAssociator,
  FixedTable,
  oneToOne,
  Random,
  runEpoch,
  SpikingNetwork,
  Table,
} from "../../src/neural/index.ts";
import { describeWith, sharedPath } from "../support/needs.ts";

const random = new Random(3);
const pattern = () => random.shuffle(Array.from({ length: 25 }, (_, unit) => Number(unit < 6)));
const pairs = Array.from({ length: 6 }, () => ({ Input: pattern(), Output: pattern() }));
const table = new Table(
  ["Input", "Output"].map((name) => ({ name, type: "float32", shape: [5, 5] })),
  pairs,
);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const weightsOf = (network) => network.paths.map((path) => [...path.values("Wt")]);

function driven(shape, change = () => {}) {
  const network = new SpikingNetwork();
  network.addLayer("In", shape, { type: "Input" });
  const hidden = network.addLayer("Out", shape);
  network.connect("In", "Out", { pattern: oneToOne(), params: { initial: { spread: 0 } } });
  change(network, hidden);
  return [network.build(), hidden];
}

describe("a spiking network", () => {
  it.each([1, 3])("learns random pairs, %i at a time", (parallel) => {
    const [network, environment] = [createAssociator({ parallel }), new FixedTable(table)];
    const wrong = [runEpoch(network, environment)];
    while (wrong.at(-1) > 0 && wrong.length < 80) wrong.push(runEpoch(network, environment));
    expect([wrong[0], wrong.at(-1)]).toEqual([1, 0]);
    expect(environment.counter("Epoch").current).toBe(wrong.length - 1);
  });

  it("answers before it is shown the target, and learns only when asked", () => {
    const [shown, unshown] = [createAssociator(), createAssociator()];
    shown.run(pairs[0], { learn: false });
    unshown.run({ Input: pairs[0].Input }, { learn: false });
    expect(shown.layer("Output").values("ActM")).toEqual(unshown.layer("Output").values("ActM"));
    expect([...shown.layer("Output").values("ActP")].map(Math.round)).toEqual(pairs[0].Output);
    expect(weightsOf(shown)).toEqual(weightsOf(createAssociator()));
  });

  it("runs patterns at once as it runs them alone", () => {
    const together = createAssociator({ parallel: 2 });
    together.run(pairs.slice(0, 2));
    for (const data of [0, 1]) {
      const alone = createAssociator();
      alone.run(pairs[data]);
      expect(together.layer("Hidden2").values("CaD", data)).toEqual(alone.layer("Hidden2").values("CaD"));
    }
    expect(() => together.run(pairs)).toThrow("from 1 to 2, not 6");
  });

  it("starts return paths as mirrors of the forward ones", () => {
    const forward = createAssociator().path("Hidden2ToOutput");
    expect(forward.reverse.valuesFrom("Wt", 7)).toEqual(forward.valuesInto("Wt", 7));
    expect(forward.conductanceScale).toBeCloseTo(1 / 3);
    expect(forward.reverse.conductanceScale).toBeCloseTo(0.3 / 1.3 / 6);
  });

  it("silences what is lesioned or off", () => {
    const network = createAssociator();
    const [path, hidden] = [network.path("InputToHidden1"), network.layer("Hidden1")];
    network.run(pairs[0]);
    const busiest = hidden.values("ActM").indexOf(hidden.range("ActM")[1]);
    const before = path.valuesInto("Wt", busiest);
    hidden.lesion([busiest]);
    network.run(pairs[0]);
    expect([hidden.value("ActP", busiest), path.valuesInto("Wt", busiest)]).toEqual([expect.closeTo(0, 6), before]);
    expect(hidden.range("ActM")[1]).toBeGreaterThan(0.1);
    hidden.off = true;
    network.run({ Input: pairs[0].Input });
    expect(network.layer("Output").range("ActM")[1]).toBeLessThan(0.02);
  });

  it("delivers a spike three cycles later", () => {
    const [network, out] = driven([1, 5]);
    const first = {};
    network.run(
      { In: [0, 0, 0, 0, 1] },
      {
        onCycle(cycle) {
          if (network.layer("In").value("Spike", 4)) first.sent ??= cycle;
          if (out.value("GeRaw", 4)) first.arrived ??= [cycle, ...out.values("GeRaw")];
        },
      },
    );
    expect(first.arrived).toEqual([first.sent + 3, 0, 0, 0, 0, 0.5]);
  });

  it("inhibits by pool and through Inhib paths", () => {
    const In = [1, 1, 1, 1, 0, 0, 1, 0, 0, 0, 0, 0];
    const activityWith = (change) => {
      const [network, out] = driven([1, 2, 2, 3], change);
      network.run({ In });
      return [
        total(out.values("ActM").slice(0, 6)),
        out.value("ActM", 6),
        out.value("GiPool", 0) - out.value("GiPool", 6),
      ];
    };
    const plain = activityWith((_, out) => Object.assign(out.params.inhibition, { gain: 0.2 }));
    const pooled = activityWith((_, out) => {
      out.params.inhibition.on = false;
      out.params.poolInhibition.on = true;
    });
    const inhibited = activityWith((network, out) => {
      out.params.inhibition.gain = 0.2;
      network.connect("In", "Out", { type: "Inhib" });
    });
    expect([plain[2], pooled[2] > 0, pooled[1] > pooled[0] / 4]).toEqual([0, true, true]);
    expect(inhibited[0]).toBeLessThan(plain[0] / 2);
  });
});

describeWith(["../shared"], "axon's recorded neuron", () => {
  it("spikes on the same cycles, and leaves the same trace", () => {
    const { inputUnit } = JSON.parse(readFileSync(sharedPath("reference/networks/td-trace.json"), "utf8"));
    const network = new SpikingNetwork();
    const input = network.addLayer("In", [3, 20], { type: "Input", params: { decay: { activity: 1, slow: 1 } } });
    const spikes = [];
    network
      .build()
      .run(
        { In: new Float32Array(60).fill(1, 0, 1) },
        { onCycle: (cycle) => input.value("Spike", 0) && spikes.push(cycle) },
      );
    expect(spikes).toEqual(inputUnit.spikeCycles);
    for (const trace of inputUnit.spkPrvOneTwoThreeEventsLater) {
      network.run({});
      expect(input.value("SpkPrv", 0)).toBeCloseTo(trace, 5);
    }
  });
});
