import { describe, expect, it } from "vitest";
import { BackpropNetwork, getWeights, setWeights } from "../../src/neural/index.ts";

function build(seed = 1) {
  const network = new BackpropNetwork({ parallel: 4, seed });
  network.addLayer("In", [1, 2], { type: "Input" });
  network.addLayer("Hidden", [2, 6]);
  network.addLayer("Out", [1, 2], { type: "Target" });
  network.connect("In", "Hidden", { params: { learning: { rate: 0.03 } } });
  network.connect("Hidden", "Out", { params: { learning: { rate: 0.03 } } });
  return network.build();
}

describe("a backpropagation network", () => {
  it("learns exclusive or, and hands it on in a weight file", () => {
    const cases = [0, 1, 2, 3].map((bits) => ({ In: [bits & 1, bits >> 1], Out: bits % 3 ? [0, 1] : [1, 0] }));
    const [network, copy] = [build(), build(2)];
    for (let step = 0; step < 200; step++) network.run(cases);
    setWeights(copy, getWeights(network));
    copy.run(cases.map(({ In }) => ({ In })));
    expect(cases.map((_, data) => copy.layer("Out").value("Act", 1, data))).toEqual(
      [0, 1, 1, 0].map((bit) => expect.closeTo(bit, 1)),
    );
  });

  it("finds the slope of the loss", () => {
    const network = build();
    const biases = network.layer("Hidden").values("Bias");
    const lossWith = (unit, bias) => {
      biases[unit] = bias;
      network.run({ In: [0.7, -0.4] });
      biases[unit] = 0;
      return -Math.log(network.layer("Out").value("Act", 0));
    };
    const slopes = [...biases.keys()].map((unit) => (lossWith(unit, 0.002) - lossWith(unit, -0.002)) / 0.004);
    network.run({ In: [0.7, -0.4], Out: [1, 0] });
    expect([...network.layer("Hidden").values("Err")]).toEqual(slopes.map((slope) => expect.closeTo(slope, 3)));
    expect(Math.max(...slopes.map(Math.abs))).toBeGreaterThan(0.02);
  });

  it("has no return paths", () => {
    expect(() => build().connect("Out", "Hidden")).toThrow('layer "Out" cannot send to layer "Hidden"');
  });
});
