// Holds the queue and talks to the device, so that neither depends on the main thread's being free.

import { parentPort, workerData } from "node:worker_threads";
import { SampleQueue } from "../../audio/fed-stream.ts";
import { ramp } from "../../audio/shaping.ts";
import { openNative } from "./native-driver.ts";
import { openAlsa, openPulse } from "./pipe-drivers.ts";
import {
  COUNTER,
  type Device,
  DRIVERS,
  type Feed,
  type FromWorker,
  type ToWorker,
  type WorkerSetup,
} from "./protocol.ts";

const { request, counters } = workerData as WorkerSetup;
const { channels, sampleRate } = request;
const port = parentPort!;
const tell = (message: FromWorker) => port.postMessage(message);

let queue = new SampleQueue();
let device: Device | undefined;
let silentFrames = Infinity;
/** Whether more audio is expected to follow without a break. */
let flowing = false;
let drains = 0;

const feed: Feed = {
  fill(block) {
    const frames = queue.shift(block, channels);
    block.fill(0, frames * channels);
    Atomics.add(counters, COUNTER.takenFrames, BigInt(frames));
    if (frames > 0) {
      if (flowing && silentFrames > 0) Atomics.add(counters, COUNTER.gaps, 1n);
      flowing = true;
      silentFrames = 0;
    }
    silentFrames += block.length / channels - frames;
    if (queue.length > 0 || !device || silentFrames < device.delaySeconds * sampleRate) return;
    for (; drains > 0; drains--) {
      flowing = false;
      tell({ type: "drained" });
    }
  },
  fail: (error) => tell({ type: "failed", message: `the audio device has failed: ${error.message}` }),
};

function fade(most: number): void {
  const kept = new Float32Array(Math.min(most * channels, queue.length));
  const frames = queue.shift(kept, channels);
  Atomics.add(counters, COUNTER.takenFrames, BigInt(queue.length / channels));
  ramp(kept, channels, 0, frames, 1, -1 / frames);
  queue = new SampleQueue();
  queue.push(kept);
  flowing = false;
}

async function open(): Promise<FromWorker> {
  const openers = { native: openNative, pulse: openPulse, alsa: openAlsa };
  const reasons: string[] = [];
  for (const driver of request.driver ? [request.driver] : DRIVERS) {
    try {
      device = await openers[driver](request, feed);
      return { type: "opened", driver };
    } catch (error) {
      reasons.push(`  ${driver}: ${(error as Error).message}`);
    }
  }
  const what = request.device === undefined ? "no audio device" : `no audio device "${request.device}"`;
  return { type: "failed", message: `${what} could be opened\n${reasons.join("\n")}` };
}

port.on("message", async (message: ToWorker) => {
  if (message.type === "write") queue.push(message.samples);
  else if (message.type === "fade") fade(message.frames);
  else if (message.type === "drain") drains++;
  else {
    await device?.close();
    port.close();
  }
});
process.on("exit", () => {
  Atomics.store(counters, COUNTER.exited, 1n);
  Atomics.notify(counters, COUNTER.exited);
});
tell(await open());
// From here on it is the device that keeps this thread alive.
port.unref();
