const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const cleanups = new Set<() => void>();

function cleanUp(): void {
  for (const cleanup of [...cleanups].reverse()) cleanup();
  cleanups.clear();
  listen("off");
}

function onSignal(signal: NodeJS.Signals): void {
  // With a listener of its own the program may carry on, and if it exits instead, that cleans up.
  if (process.listenerCount(signal) > 1) return;
  cleanUp();
  // Dying of the signal, rather than exiting, tells a shell to stop its loop too.
  process.kill(process.pid, signal);
}

function listen(method: "on" | "off"): void {
  process[method]("exit", cleanUp);
  for (const signal of SIGNALS) process[method](signal, onSignal);
}

/** Runs `cleanup` if the process exits or is told to stop before the returned function is called. */
export function onInterrupt(cleanup: () => void): () => void {
  if (cleanups.size === 0) listen("on");
  cleanups.add(cleanup);
  return () => {
    if (cleanups.delete(cleanup) && cleanups.size === 0) listen("off");
  };
}

/** Takes a turn of the event loop, in which a pending Ctrl-C acts. */
export function letSignalsIn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
