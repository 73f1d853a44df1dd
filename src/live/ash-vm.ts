// ash-vm's API under its own name: built as a module, for `require`, and as a script that defines `AshVM`.
export { initGibberish } from "./drivers/gibberish.ts";
export { initWebAudio } from "./drivers/web-audio.ts";
export { VirtualMachine } from "./language/machine.ts";
export { seededRandom } from "./language/random.ts";
export { parseProgram } from "./text/parse.ts";
