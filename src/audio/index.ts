export type { AudioStream } from "./stream.ts";
