export { matchInThreads, type ThreadedMatchOptions } from "./threads.ts";
