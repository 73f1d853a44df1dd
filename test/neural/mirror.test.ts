import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { MirrorNetwork, mirrorWeights } from "../../src/neural/index.ts";
import { loadWeights } from "../../src/node/neural/index.ts";
import { ROOT, scratchFolder } from "../support/command.ts";

describe("a mirror", () => {
  it("holds a TensorFlow model well enough to compute its answers again", async () => {
    const cwd = scratchFolder();
    const printed = execFileSync(process.execPath, [join(ROOT, "examples/mirror-tensorflow.mjs")], {
      cwd,
      encoding: "utf8",
    });
    const network = mirrorWeights(await loadWeights(join(cwd, "xor.wts")));
    const netInput = (name, sent) =>
      network
        .layer(name)
        .values("Bias")
        .map((bias, unit) =>
          network
            .layer(name)
            .incoming[0].valuesInto("Wt", unit)
            .reduce((sum, weight, from) => sum + weight * sent[from], bias),
        );
    const lines = [...printed.matchAll(/(\d) xor (\d): (.*)/g)].map((match) => match.slice(1).map(Number));
    expect(lines).toHaveLength(4);
    for (const [a, b, answer] of lines) {
      const [net] = netInput("Output", netInput("Hidden", [a, b]).map(Math.tanh));
      expect([1 / (1 + Math.exp(-net)), Math.round(answer)]).toEqual([expect.closeTo(answer, 3), a ^ b]);
    }
  });

  it("records all of a call or none, and nothing while it is switched off", () => {
    const mirror = new MirrorNetwork();
    mirror.addLayer("in", [1, 1]);
    const layer = mirror.addLayer("conv.1", [1, 2, 2, 1]);
    mirror.weightSources.set(mirror.connect("in", layer).name, { weights: () => [1, 2, 3] });
    mirror.build().record("conv.1.Net", { shape: [1, 2, 2, 1], data: [1, 2, NaN, 4] });
    mirror.recordsWeights = true;
    expect(() => mirror.record("conv.1.Net", [0, 0, 0, 0])).toThrow('path "inToconv.1" takes 4 values');
    expect(() => mirror.record("conv.Net", [0])).toThrow('no layer "conv"');
    mirror.recording = false;
    mirror.record("conv.1.Net", () => expect.unreachable());
    expect([...layer.values("Net")]).toEqual([1, 2, NaN, 4]);
  });
});
