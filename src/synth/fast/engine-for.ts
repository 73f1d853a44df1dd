import type { Program } from "../../signal/program.ts";
import type { Engine } from "../render-song.ts";
import type { CompiledPatch } from "./compile-patch.ts";
import { FastSynthesizer } from "./fast-synthesizer.ts";

/** An engine for `renderSong` that plays what has been compiled already, on a program of the caller's if one is given. */
export function engineFor(compiled: CompiledPatch, program?: Program): Engine {
  return class extends FastSynthesizer {
    constructor() {
      super(compiled, { program });
    }
  };
}
