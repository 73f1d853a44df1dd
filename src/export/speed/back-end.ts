import { type BackEnd, ExportError, type Player, type Settings } from "../back-end.ts";
import { prepareJob, silentSampleWarnings } from "../machine/job.ts";
import type { Plan } from "../plan/plan.ts";
import { smallest } from "../search.ts";
import { stringLiteral } from "../web/javascript.ts";
import { compileEngine, streamingModule } from "./module.ts";

/** There are few choices here, and each is slow to measure. */
const MOST_TRIALS = 16;

/** Keeps the small player's contract, and adds `stream`. `frames` is no fewer than the song lasts. */
function wrapInJavaScript(module: Uint8Array, frames: number, { pcm16 }: Settings): string {
  const type = pcm16 ? "Int16Array" : "Float32Array";
  const bytes = `Uint8Array.from(${stringLiteral([...module], "`", false)},e=>e.charCodeAt())`;
  return [
    "export var sync,stream=()=>{",
    `var e=new WebAssembly.Instance(new WebAssembly.Module(${bytes})).exports,t=[];`,
    "return{sync:t,read(r){",
    "for(var n=0,a;a=e.render((r.length>>1)-n);n+=a)",
    `r.set(new ${type}(e.memory.buffer,e.output(),a*2),n*2),`,
    "t.push(...new Float32Array(e.memory.buffer,e.sync(),e.syncCount()));",
    "return n}}};",
    `export default()=>{var e=stream(),t=new ${type}(${2 * frames});return sync=e.sync,t.subarray(0,e.read(t)*2)}`,
  ].join("");
}

async function player(plan: Plan, settings: Settings): Promise<Player> {
  const { arch, compress, trials, samples } = settings;
  if (arch !== "wasm" && arch !== "js") throw new ExportError(`the speed player is for wasm and js, not ${arch}`);
  const { frames } = await prepareJob(plan, settings);
  const engine = compileEngine(plan, settings);
  const module = smallest(
    (choose) => streamingModule(plan, engine, settings, choose),
    compress,
    Math.min(trials, MOST_TRIALS),
  );
  const warnings = silentSampleWarnings(plan, samples);
  if (arch === "wasm") return { files: [{ extension: ".wasm", content: module }], bytes: module, warnings };
  const content = wrapInJavaScript(module, frames, settings);
  return { files: [{ extension: ".js", content }], bytes: new TextEncoder().encode(content), warnings };
}

/** The compiled SIMD engine as a streaming player. */
export const speed: BackEnd = {
  player,
  library() {
    throw new ExportError("the speed player is compiled for one song, so it has no library form");
  },
};
