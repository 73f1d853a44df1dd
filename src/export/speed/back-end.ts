import { type BackEnd, ExportError, type Player, type Settings } from "../back-end.ts";
import { prepareJob, silentSampleWarnings } from "../machine/job.ts";
import type { Plan } from "../plan/plan.ts";
import { type Chooser, firstAnswers, smallest } from "../search.ts";
import { stringLiteral } from "../web/javascript.ts";
import { compileEngine, type Engine, streamingModule } from "./module.ts";

/** There are few choices here, and each is slow to measure. */
const MOST_TRIALS = 10;
/** A loop has a copy of its code for each four lanes. A player gets the widest loops that keep it within the budget. */
const LANES = [16, 8, 4];
const BUDGET = 16_000;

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
  const build = (engine: Engine, choose: Chooser): Omit<Player, "warnings"> => {
    const module = streamingModule(plan, engine, settings, choose);
    if (arch === "wasm") return { files: [{ extension: ".wasm", content: module }], bytes: module };
    const content = wrapInJavaScript(module, frames, settings);
    return { files: [{ extension: ".js", content }], bytes: new TextEncoder().encode(content) };
  };
  let engine: Engine;
  const widths = [...LANES];
  do engine = compileEngine(plan, settings, widths.shift()!);
  while (widths.length > 0 && compress(build(engine, firstAnswers()).bytes) > BUDGET);
  const best = smallest(
    (choose) => build(engine, choose),
    ({ bytes }) => compress(bytes),
    Math.min(trials, MOST_TRIALS),
  );
  return { ...best, warnings: silentSampleWarnings(plan, samples) };
}

/** The compiled SIMD engine as a streaming player. */
export const speed: BackEnd = {
  player,
  library() {
    throw new ExportError("the speed player is compiled for one song, so it has no library form");
  },
};
