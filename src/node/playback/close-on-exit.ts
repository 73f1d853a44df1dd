import type { AudioWriter } from "../../audio/playback/writer.ts";
import { COUNTER } from "./protocol.ts";

const PATIENCE_MS = 5000;
const open = new Map<AudioWriter, BigInt64Array>();

function closeAll(): void {
  for (const writer of open.keys()) void writer.close();
  const deadline = performance.now() + PATIENCE_MS;
  for (const counters of open.values()) Atomics.wait(counters, COUNTER.exited, 0n, deadline - performance.now());
}

/**
 * Makes an exit wait for a writer's worker to end, until the returned function is called. The native add-on crashes
 * the process if its worker is cut short while it plays.
 */
export function closeOnExit(writer: AudioWriter, counters: BigInt64Array): () => void {
  if (open.size === 0) process.on("exit", closeAll);
  open.set(writer, counters);
  return () => {
    if (open.delete(writer) && open.size === 0) process.off("exit", closeAll);
  };
}
