import { ExportError, nameInstrument } from "../back-end.ts";
import type { Part, Plan } from "../plan/plan.ts";
import { channelsOf } from "../plan/usage.ts";

/** Counts that a program keeps in a byte. */
const MOST = 255;

/** Names the instrument at which a running total passes a limit. */
export function assertTotal(parts: Part[], measure: (part: Part) => number, limit: number, what: string): void {
  const total = parts.reduce((sum, part) => sum + measure(part), 0);
  let sum = 0;
  for (const part of parts) {
    sum += measure(part);
    if (sum <= limit) continue;
    throw new ExportError(
      `the patch has ${total} ${what}, but this target has room for ${limit}, which ${nameInstrument(part)} passes`,
    );
  }
}

export function assertDelaysFit(parts: Part[]): void {
  for (const part of parts) {
    for (const step of part.steps) {
      const lines = step.lines.length / channelsOf(step);
      if (lines <= MOST) continue;
      const place = `${nameInstrument(part)}, unit ${step.index + 1}`;
      throw new ExportError(`${place} has ${lines} delay lines in a channel, but this target has room for ${MOST}`);
    }
  }
}

export function assertSongFits({ parts }: Plan): void {
  assertTotal(parts, (part) => part.voices, MOST, "voices");
  assertDelaysFit(parts);
}
