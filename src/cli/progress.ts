import { onInterrupt } from "../node/interrupt.ts";
import { isErrorTerminal } from "./standard-error.ts";

export interface Progress {
  /** `done` runs from 0 to 1. Cheap enough to call for every block. */
  update(done: number, detail?: string): void;
  /** Wipes the bar. Call it before printing anything else. */
  finish(): void;
}

/** Also how long a job may take before a bar appears at all. */
const REDRAW_MS = 100;
const BAR_CELLS = 24;
const WIPE_LINE = "\r\x1b[K";

/** Minutes and seconds, as in 2:05 or, with one decimal, 2:05.3. */
export function formatClock(seconds: number, decimals = 0): string {
  const rounded = Number(seconds.toFixed(decimals));
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, "0");
  return `${Math.floor(rounded / 60)}:${rest}`;
}

function describe(label: string, done: number, elapsedMs: number, detail: string): string {
  const cells = Math.floor(done * BAR_CELLS);
  const bar = "█".repeat(cells) + "░".repeat(BAR_CELLS - cells);
  const left = done > 0 && elapsedMs > 1000 ? `${formatClock(((1 / done - 1) * elapsedMs) / 1000)} left` : "";
  return [label, bar, `${Math.floor(100 * done)}%`.padStart(4), left, detail].filter(Boolean).join("  ");
}

/** A one-line bar on standard error. It draws nothing unless that is a terminal. */
export function startProgress(label: string): Progress {
  const started = performance.now();
  let drawn = started;
  let forget: (() => void) | undefined;
  const finish = (): void => {
    if (forget) process.stderr.write(WIPE_LINE);
    forget?.();
    forget = undefined;
  };
  return {
    update(done, detail = "") {
      const now = performance.now();
      if (now - drawn < REDRAW_MS) return;
      drawn = now;
      if (!isErrorTerminal() || process.env.TERM === "dumb") return;
      forget ??= onInterrupt(finish);
      const line = describe(label, Math.min(Math.max(done || 0, 0), 1), now - started, detail);
      process.stderr.write(WIPE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    },
    finish,
  };
}
