export * from "./song/index.ts";
export * from "./synth/index.ts";
