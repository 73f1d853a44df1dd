import { estimateSize } from "timbrel/export";
import { readSong } from "timbrel/song";
import { loadCompressor } from "../files/brotli.ts";
import { answerCalls } from "../shell/worker-calls.ts";

export interface SizeRequest {
  yaml: string;
  arch: "js" | "wasm";
  samples: Int16Array | undefined;
}

answerCalls(async ({ yaml, ...options }: SizeRequest) =>
  estimateSize(readSong(yaml), { ...options, compress: await loadCompressor() }),
);
