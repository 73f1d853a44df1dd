import { type BackEnd, ENCODINGS, ExportError, type Player, type Settings } from "../back-end.ts";
import { prepareJob, silentSampleWarnings } from "../machine/job.ts";
import type { Job } from "../machine/player.ts";
import type { Plan } from "../plan/plan.ts";
import { encodeModule, printModule, type WasmModule } from "../script/wasm-module.ts";
import { type Chooser, firstAnswers, smallest } from "../search.ts";
import { moduleSource } from "./javascript.ts";
import { libraryModule, librarySource } from "./library.ts";
import { pageSource } from "./page.ts";
import { playerModule } from "./webassembly.ts";

type Output = Omit<Player, "warnings">;

/** A kind of file: `T` is its content as the search handles it. */
interface Form<T> {
  bytesOf(content: T): Uint8Array;
  filesOf(content: T, bytes: Uint8Array): Player["files"];
}

const textForm = (extension: string): Form<string> => ({
  bytesOf: (content) => new TextEncoder().encode(content),
  filesOf: (content) => [{ extension, content }],
});

const MODULE_FORM: Form<WasmModule> = {
  bytesOf: encodeModule,
  filesOf: (module, bytes) => [
    { extension: ".wasm", content: bytes },
    { extension: ".wat", content: printModule(module) },
  ],
};

function outputOf<T>({ bytesOf, filesOf }: Form<T>, content: T): Output {
  const bytes = bytesOf(content);
  return { files: filesOf(content, bytes), bytes };
}

/** Straight code that starts out this many times as large as the best does not catch up by searching. */
const OUT_OF_REACH = 1.03;

/** Searches bytecode, and on its own each other encoding that has a chance. Bytecode wins a tie. */
function smallestPlayer<T>(job: Job, form: Form<T>, build: (job: Job, choose: Chooser) => T): T {
  const { compress, trials, encoding } = job.settings;
  const sizeOf = (content: T): number => compress(form.bytesOf(content));
  const search = (each: Job): T => smallest((choose) => build(each, choose), sizeOf, trials);
  if (encoding || trials === 0) return search(job);
  const jobs = ENCODINGS.map((each) => ({ ...job, settings: { ...job.settings, encoding: each } }));
  const starts = jobs.map((each) => sizeOf(build(each, firstAnswers())));
  const reach = Math.min(...starts) * OUT_OF_REACH;
  const found = jobs
    .filter((each, index) => each.settings.encoding === "bytecode" || starts[index]! <= reach)
    .map(search);
  return found.reduce((best, each) => (sizeOf(each) < sizeOf(best) ? each : best));
}

const playing =
  <T>(form: Form<T>, build: (job: Job, choose: Chooser) => T) =>
  async (plan: Plan, settings: Settings): Promise<Player> => ({
    ...outputOf(form, smallestPlayer(await prepareJob(plan, settings), form, build)),
    warnings: silentSampleWarnings(plan, settings.samples),
  });

const libraryWarnings = ({ pcm16, rowSync }: Settings): string[] =>
  pcm16 || rowSync ? ["the library has neither 16-bit output nor row sync: it gives floats alone"] : [];

export const wasm: BackEnd = {
  player: playing(MODULE_FORM, playerModule),
  library: (settings) => ({
    ...outputOf(MODULE_FORM, libraryModule(firstAnswers())),
    warnings: libraryWarnings(settings),
  }),
};

export const js: BackEnd = {
  player: playing(textForm(".js"), moduleSource),
  library: (settings) => ({
    ...outputOf(textForm(".js"), librarySource(firstAnswers())),
    warnings: libraryWarnings(settings),
  }),
};

export const html: BackEnd = {
  player: playing(textForm(".html"), pageSource),
  library() {
    throw new ExportError("a page has no library form: export the library as js or wasm");
  },
};
