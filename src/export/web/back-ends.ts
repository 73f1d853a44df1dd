import { type BackEnd, ExportError, type Player, type Settings } from "../back-end.ts";
import { prepareJob, silentSampleWarnings } from "../machine/job.ts";
import type { Job } from "../machine/player.ts";
import type { Plan } from "../plan/plan.ts";
import { encodeModule, printModule, type WasmModule } from "../script/wasm-module.ts";
import { type Chooser, smallest } from "../search.ts";
import { moduleSource } from "./javascript.ts";
import { libraryModule, librarySource } from "./library.ts";
import { pageSource } from "./page.ts";
import { playerModule } from "./webassembly.ts";

type Output = Omit<Player, "warnings">;

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

function smallestText(extension: string, build: (choose: Chooser) => string, { compress, trials }: Settings): Output {
  const content = smallest(build, (text) => compress(utf8(text)), trials);
  return { files: [{ extension, content }], bytes: utf8(content) };
}

function smallestModule(build: (choose: Chooser) => WasmModule, { compress, trials }: Settings): Output {
  const module = smallest(build, (each) => compress(encodeModule(each)), trials);
  const bytes = encodeModule(module);
  const files = [
    { extension: ".wasm", content: bytes },
    { extension: ".wat", content: printModule(module) },
  ];
  return { files, bytes };
}

const playing =
  (write: (job: Job) => Output) =>
  async (plan: Plan, settings: Settings): Promise<Player> => ({
    ...write(await prepareJob(plan, settings)),
    warnings: silentSampleWarnings(plan, settings.samples),
  });

export const wasm: BackEnd = {
  player: playing((job) => smallestModule((choose) => playerModule(job, choose), job.settings)),
  library: (settings) => ({ ...smallestModule(libraryModule, { ...settings, trials: 0 }), warnings: [] }),
};

export const js: BackEnd = {
  player: playing((job) => smallestText(".js", (choose) => moduleSource(job, choose), job.settings)),
  library: (settings) => ({ ...smallestText(".js", librarySource, { ...settings, trials: 0 }), warnings: [] }),
};

export const html: BackEnd = {
  player: playing((job) => smallestText(".html", (choose) => pageSource(job, choose), job.settings)),
  library() {
    throw new ExportError("a page has no library form: export the library as js or wasm");
  },
};
