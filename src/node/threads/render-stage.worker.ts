import { parentPort } from "node:worker_threads";
import { FastSynthesizer } from "../../synth/fast/fast-synthesizer.ts";
import { Sequencer } from "../../synth/sequencer.ts";
import { type StageJob, StageProgram } from "./stage-program.ts";

const FRAMES_PER_CALL = 16384;

parentPort!.once("message", ({ song, stage, from, to }: StageJob) => {
  // The main thread watches every worker, and ends them all if one dies.
  const program = new StageProgram(stage, { from, to }, Infinity);
  const sequencer = new Sequencer(new FastSynthesizer(stage.compiled, { program }), song);
  const unused = new Float32Array(2 * FRAMES_PER_CALL);
  for (let left = to.frames; left > 0; left -= FRAMES_PER_CALL) {
    sequencer.render(unused, 0, Math.min(left, FRAMES_PER_CALL));
  }
  parentPort!.postMessage("finished");
});
