import { parentPort } from "node:worker_threads";
import { Hand, type PipelineJob } from "./stage-player.ts";

parentPort!.once("message", (job: PipelineJob) => {
  const hand = new Hand(job);
  const { ledger } = hand;
  ledger.arrive();
  // Staying with a stage while it has work keeps its memory in this core's cache.
  for (let stage = 0; ; ) {
    const { changes } = ledger;
    if (ledger.done(ledger.stages - 2) === ledger.chunks) break;
    const ran = hand.runChunk(stage);
    // The main thread watches every worker, and ends them all if one dies.
    if (ran === undefined) ledger.wait(changes, Infinity);
    else stage = ran;
  }
  parentPort!.postMessage("finished");
});
