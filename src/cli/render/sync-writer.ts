import type { WholeFile } from "../../node/whole-file.ts";
import type { RowSyncListener } from "../../synth/sequencer.ts";

const FLUSH_AT = 16384;

/** Writes Sointu's sync buffer: groups of float32, each led by the fractional row if `withRows`. */
export function createSyncWriter(file: WholeFile, withRows: boolean): { record: RowSyncListener; flush(): void } {
  const pending: number[] = [];
  const flush = (): void => file.write(new Uint8Array(Float32Array.from(pending.splice(0)).buffer));
  return {
    record(values, row) {
      if (withRows) pending.push(row);
      for (const value of values) pending.push(value);
      if (pending.length >= FLUSH_AT) flush();
    },
    flush,
  };
}
