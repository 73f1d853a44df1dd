import type { DefineVerb } from "./verb.ts";
import * as render from "./verbs/render.ts";

export interface Verb {
  summary: string;
  load: () => Promise<{ define: DefineVerb }>;
}

/** A verb's code is loaded only when it is used, but for `render`, whose start-up counts most. */
export const VERBS: Record<string, Verb> = {
  render: { summary: "render a song to an audio file", load: async () => render },
  play: { summary: "play a song or an audio file on the speakers", load: () => import("./verbs/play.ts") },
  check: { summary: "report the problems of songs and instruments", load: () => import("./verbs/check.ts") },
  convert: {
    summary: "convert between song formats, MIDI files or audio formats",
    load: () => import("./verbs/convert.ts"),
  },
  presets: { summary: "list the built-in instruments, or write one out", load: () => import("./verbs/presets.ts") },
  bank: { summary: "list the instruments and samples of a DLS bank", load: () => import("./verbs/bank.ts") },
  compile: { summary: "export a song as a tiny player", load: () => import("./verbs/compile.ts") },
  studio: { summary: "open the tracker in a browser", load: () => import("./verbs/studio.ts") },
  live: { summary: "play a live-coding program and follow its file", load: () => import("./verbs/live.ts") },
  analyze: { summary: "write the spectrogram or features of a recording", load: () => import("./verbs/analyze.ts") },
  match: { summary: "fit an instrument to a recording", load: () => import("./verbs/match.ts") },
  learn: { summary: "learn labels from a folder of sounds", load: () => import("./verbs/learn.ts") },
  label: { summary: "label sounds with a learned model", load: () => import("./verbs/label.ts") },
  forth: { summary: "run Forth: a REPL, or a file that plays", load: () => import("./verbs/forth.ts") },
};
