// Trains a TensorFlow.js model on exclusive or, mirrors it, and writes a weight file to drop on the studio.
// It needs: npm install @tensorflow/tfjs-core @tensorflow/tfjs-layers @tensorflow/tfjs-backend-cpu
import "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import { initializers, layers, sequential } from "@tensorflow/tfjs-layers";
import { getWeights, MirrorNetwork } from "timbrel/neural";
import { saveWeights } from "timbrel/node";

tf.enableProdMode();
const kernelInitializer = initializers.glorotUniform({ seed: 1 });
const hidden = layers.dense({ name: "Hidden", inputShape: [2], units: 6, activation: "tanh", kernelInitializer });
const output = layers.dense({ name: "Output", units: 1, activation: "sigmoid", kernelInitializer });
const model = sequential({ layers: [hidden, output] });
const cases = [0, 1, 2, 3].map((bits) => [bits & 1, bits >> 1]);
const inputs = tf.tensor2d(cases);
model.compile({ optimizer: tf.train.adam(0.1), loss: "binaryCrossentropy" });
await model.fit(inputs, tf.tensor2d(cases.map(([a, b]) => [a ^ b])), { epochs: 80, shuffle: false, verbose: 0 });

const mirror = new MirrorNetwork({ name: "Xor", parallel: cases.length });
mirror.addLayer("Input", [1, 2], { type: "Input" });
mirror.addLayer("Hidden", [2, 3]).savedVariables.push("Bias");
mirror.addLayer("Output", [1, 1], { type: "Target" }).savedVariables.push("Bias");
for (const [sender, layer] of [
  ["Input", hidden],
  ["Hidden", output],
]) {
  mirror.weightSources.set(mirror.connect(sender, layer.name).name, {
    // TensorFlow keeps [in, out], and a path [out, in].
    weights: () => tf.tidy(() => tf.transpose(layer.getWeights()[0]).dataSync()),
    bias: () => layer.getWeights()[1].dataSync(),
  });
}
mirror.build().recordsWeights = true;

const record = (label, batch) => batch.arraySync().forEach((row, data) => void mirror.record(label, row, data));
record("Input.Act", inputs);
model.layers.reduce((activity, layer) => {
  const next = layer.apply(activity);
  record(`${layer.name}.Act`, next);
  return next;
}, inputs);

for (const [data, [a, b]] of cases.entries())
  console.log(`${a} xor ${b}: ${mirror.layer("Output").value("Act", 0, data).toFixed(4)}`);
saveWeights("xor.wts", getWeights(mirror));
