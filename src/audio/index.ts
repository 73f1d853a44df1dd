export * from "./files/index.ts";
export type { AudioStream } from "./stream.ts";
