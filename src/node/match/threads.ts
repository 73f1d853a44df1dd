import { availableParallelism } from "node:os";
import { MessageChannel, Worker } from "node:worker_threads";
import { checkWhole } from "../../audio/quantities.ts";
import type { Recording } from "../../audio/reading.ts";
import type { AudioSource } from "../../audio/stream.ts";
import type { Match, MatchOptions } from "../../match/match.ts";

export interface ThreadedMatchOptions extends Omit<MatchOptions, "workers"> {
  /** One per core by default. */
  threads?: number | undefined;
}

const MOST_THREADS = 256;

/** `matchRecording` on worker threads, which end with it. */
export async function matchInThreads(
  source: AudioSource | Recording,
  options: ThreadedMatchOptions = {},
): Promise<Match> {
  const { threads = Math.min(availableParallelism(), MOST_THREADS), ...rest } = options;
  const crew = Array.from({ length: checkWhole("threads", threads, 1, MOST_THREADS) }, () => {
    const { port1: port, port2: far } = new MessageChannel();
    // The program's own flags, such as --input-type, would not suit the worker's file.
    const worker = new Worker(new URL("./match.worker.js", import.meta.url), {
      workerData: far,
      transferList: [far],
      execArgv: [],
    });
    return { port, worker };
  });
  const failure = new Promise<never>((_, reject) => {
    for (const { worker } of crew) worker.on("error", reject);
  });
  try {
    const matching = import("../../match/match.ts").then(({ matchRecording }) =>
      matchRecording(source, { ...rest, workers: crew.map(({ port }) => port) }),
    );
    return await Promise.race([matching, failure]);
  } finally {
    for (const { port } of crew) port.close();
    await Promise.all(crew.map(({ worker }) => worker.terminate()));
  }
}
