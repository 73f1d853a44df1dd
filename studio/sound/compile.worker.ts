import { type CompiledPatch, compilePatch } from "timbrel/synth";
import { answerCalls } from "../shell/worker-calls.ts";
import type { CompileRequest } from "./protocol.ts";

let bank: Int16Array | undefined;

answerCalls(({ patch, bpm, samples }: CompileRequest): CompiledPatch => {
  bank = samples ?? bank;
  return compilePatch(patch, { bpm, samples: bank });
});
