import type { AudioFileType, SampleFormat } from "timbrel/audio";
import type { ExportOptions } from "timbrel/export";
import { WorkerCalls } from "../shell/worker-calls.ts";

export type PlayerOptions = Pick<ExportOptions, "arch" | "os" | "optimize" | "pcm16" | "rowSync">;

export type ExportTarget =
  | { kind: "audio"; type: AudioFileType; sampleFormat?: SampleFormat }
  | ({ kind: "player" } & PlayerOptions)
  | { kind: "midi" }
  | { kind: "json" };

export interface ExportJob {
  /** The song as it is saved, so that an export is just what the command makes of that file. */
  yaml: string;
  name: string;
  samples: Int16Array | undefined;
  target: ExportTarget;
}

export interface Exported {
  /** An extension has its dot. */
  files: { extension: string; content: Blob }[];
  /** What else there is to tell, a sentence each. */
  notes: string[];
}

export const createExporter = (): WorkerCalls<ExportJob, Exported> =>
  new WorkerCalls(() => new Worker(new URL("./export.worker.ts", import.meta.url), { type: "module" }));
