import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import {
  addRWCircuit,
  addTDCircuit,
  ClampLayer,
  ConditioningExperiment,
  DopamineNetwork,
  RewardLayer,
  SalienceLayer,
} from "../../src/neural/index.ts";
import { describeWith, sharedPath } from "../support/needs.ts";

const [RATE, DISCOUNT, LEAD] = [0.1, 0.9, 4];
const A = { on: 1, off: 6 };
const reward = { on: 5, off: 6 };
const choose = (m, k) => (k === 0 ? 1 : (choose(m - 1, k - 1) * m) / k);
const binomial = (m, k) => (k > m ? 0 : choose(m, k) * RATE ** k * (1 - RATE) ** (m - k));
const expectNear = (value, expected, within = 0.001) => expect(Math.abs(value - expected)).toBeLessThan(within);

function trials(experiment, count, schedule) {
  experiment.environment.schedule = schedule;
  return Array.from({ length: count }, () => experiment.runTrial());
}

describe("conditioning, against the closed forms", () => {
  it("acquisition: the burst travels back from the reward to the cue", () => {
    for (const [before, { td, rw }] of trials(new ConditioningExperiment(), 150, { A, reward }).entries()) {
      const ahead = [0, 1, 2, 3].map((k) => binomial(before, k));
      const expected = [
        0,
        DISCOUNT ** LEAD * (1 - ahead.reduce((a, b) => a + b)),
        ...[3, 2, 1, 0].map((k) => DISCOUNT ** k * ahead[k]),
      ];
      for (const [event, delta] of td.entries()) expectNear(delta, expected[event] ?? 0);
      // The prediction stops at 0.99.
      for (const [event, delta] of rw.entries())
        expectNear(delta, event === 5 ? Math.max((1 - RATE) ** before, 0.01) : 0);
    }
  });

  it.each([
    [0, RATE],
    [1, 2 * RATE],
  ])("omission and extinction, with an opposite rate of %i", (oppositeRate, share) => {
    const experiment = new ConditioningExperiment({ oppositeRate });
    trials(experiment, 150, { A, reward });
    for (const [before, { td, rw }] of trials(experiment, 30, { A }).entries()) {
      expectNear(td[5], -((1 - share) ** before));
      expectNear(rw[5], -0.99 * (1 - share) ** before);
    }
  });

  it("blocking: B learns nothing beside a trained A, and half beside a new one", () => {
    const predictedOfB = (trialsOfA) => {
      const experiment = new ConditioningExperiment();
      Object.assign(experiment.rw.prediction.params.range, { min: -9, max: 9 });
      trials(experiment, trialsOfA, { A, reward });
      trials(experiment, 100, { A, B: A, reward });
      const [{ td, rw }] = trials(experiment, 1, { B: A });
      return [-td[5], -rw[5], td[1] / DISCOUNT ** LEAD];
    };
    for (const value of predictedOfB(150)) expectNear(value, 0);
    for (const value of predictedOfB(0)) expectNear(value, 0.5);
  });

  it("second order: the burst moves to the earlier cue", () => {
    const experiment = new ConditioningExperiment();
    const late = { A: { on: 10, off: 16 }, reward: { on: 15, off: 16 } };
    expectNear(trials(experiment, 180, late).at(-1).td[10], DISCOUNT ** 5);
    const { td } = trials(experiment, 260, { ...late, B: { on: 2, off: 10 } }).at(-1);
    for (const [event, delta] of td.entries()) expectNear(delta, event === 2 ? DISCOUNT ** 13 : 0);
  });

  it("a loss mirrors a gain, in both circuits", () => {
    const [gain, loss] = [1, -1].map((value) =>
      trials(new ConditioningExperiment(), 20, { A, reward: { ...reward, value } }).at(-1),
    );
    for (const circuit of ["td", "rw"]) expect(loss[circuit].map((delta) => 0 - delta)).toEqual(gain[circuit]);
  });
});

describe("circuits", () => {
  function cued(add, options = {}) {
    const network = new DopamineNetwork({ parallel: 2 });
    network.addLayer("Cue", [1, 2], { type: "Input" });
    return { network, ...add(network, { inputs: ["Cue"], ...options }) };
  }

  it("work with a prefix, after a reset of parameters, and give no dopamine without a reward", () => {
    const { network, dopamine, prediction } = cued(addRWCircuit, { prefix: "Left" });
    network.build().resetParameters();
    network.run({ Cue: [1, 0], LeftReward: [1] });
    network.run({ Cue: [1, 0] });
    expect([dopamine.signal(), prediction.signal()]).toEqual([0, Math.fround(0.04)]);
  });

  it("run several patterns at once, each with its own dopamine", () => {
    const { network, dopamine, paths } = cued(addRWCircuit, { rate: 0.5 });
    network.build().run([
      { Cue: [1, 0], Reward: [1] },
      { Cue: [0, 1], Reward: [-0.5] },
    ]);
    expect([dopamine.signal(0), dopamine.signal(1), ...paths[0].values("Wt")]).toEqual([1, -0.5, 0.5, 0, 0, 0.25]);
  });

  it.each([
    ["the dopamine is within tolerance", ({ paths }) => Object.assign(paths[0].params.learning, { tolerance: 1 })],
    ["the dopamine layer is off", ({ dopamine }) => Object.assign(dopamine, { off: true })],
    ["the dopamine unit is lesioned", ({ dopamine }) => dopamine.lesion([0])],
    ["the cue is lesioned", ({ network }) => network.layer("Cue").lesion([0])],
    ["the path is off", ({ paths }) => Object.assign(paths[0], { off: true })],
  ])("learn no more once %s", (_, change) => {
    const circuit = cued(addRWCircuit, { rate: 0.5 });
    circuit.network.build().run({ Cue: [1, 0], Reward: [1] });
    change(circuit);
    circuit.network.run({ Cue: [1, 0], Reward: [1] });
    expect([...circuit.paths[0].values("Wt")]).toEqual([0.5, 0, 0, 0]);
  });

  it("refuse unknown names, and stay as they were", () => {
    const { network, dopamine } = cued(addTDCircuit);
    expect(() => addRWCircuit(network, { inputs: ["Cue"] })).toThrow('already has a layer "Reward"');
    expect(() => addRWCircuit(network, { inputs: ["Queue"], prefix: "B" })).toThrow('no layer "Queue"');
    expect(network.layers).toHaveLength(5);
    expect(() => network.run({ Cue: [1, 0] })).toThrow("not built");
    expect(() => network.build().run({ Cue: [1, 0], TDDopamine: [1] })).toThrow("takes no input");
    expect(network.range("Act")).toEqual([0, 0]);
    dopamine.params.sendTo.push("Striatum");
    expect(() => network.build()).toThrow('layer "TDDopamine": the network has no layer "Striatum"');
  });

  it("broadcast clamped signals exactly, and salience a cycle late", () => {
    const network = new DopamineNetwork();
    const [deaf, hearer, alerted] = [["Deaf", "Input"], ["Hearer"], ["Alerted"]].map(([name, type]) =>
      network.addLayer(name, [1, 2], { type }),
    );
    network.adopt(new RewardLayer("Reward"));
    network.adopt(new ClampLayer("Drug", "DA")).params.sendTo = ["Deaf", "Hearer"];
    network.adopt(new ClampLayer("Alarm", "ACh")).params.sendTo = ["Hearer"];
    network.adopt(new SalienceLayer("Salience")).params.sendTo = ["Alerted"];
    const levels = [];
    network
      .build()
      .run(
        { Drug: [-0.75], Alarm: [1], Reward: [-0.5] },
        { cycles: 1, onCycle: () => levels.push(alerted.value("ACh", 1)) },
      );
    expect([...hearer.values("DA"), hearer.value("ACh", 0), deaf.value("DA", 0), levels]).toEqual([
      -0.75,
      -0.75,
      1,
      NaN,
      [0, 1],
    ]);
    network.run({ Reward: [0.0625] });
    expect([alerted.value("ACh", 0), hearer.value("DA", 0)]).toEqual([0.0625, 0]);
  });
});

describeWith(["../shared"], "axon's Rescorla-Wagner recording", () => {
  it("is followed within 0.03, given its floor and the gain of its spikes", () => {
    const [{ phases, trials: recorded }] = JSON.parse(
      readFileSync(sharedPath("reference/networks/rw-trace.json"), "utf8"),
    ).scenarios;
    const experiment = new ConditioningExperiment({ rate: 0.288 });
    experiment.rw.prediction.params.range.min = 0.01;
    const ours = phases.flatMap((phase) => trials(experiment, phase.trials, phase.US ? { A, reward } : { A }));
    expect(ours).toHaveLength(recorded.length);
    for (const [trial, { da }] of recorded.entries())
      for (const [event, delta] of da.entries()) expectNear(ours[trial].rw[event], delta, 0.03);
  });
});
