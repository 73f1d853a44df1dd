import { type BackEnd, ExportError, type Player, type Settings } from "../back-end.ts";
import { countFrames } from "../machine/job.ts";
import type { Plan } from "../plan/plan.ts";
import { smallest } from "../search.ts";
import { Assembler } from "./assembler/assembler.ts";
import { createHandlers } from "./handlers/table.ts";
import { type Interface, playerInterface, writeHeader, writeInclude } from "./headers.ts";
import { libraryInterface, writeLibrary } from "./library.ts";
import { assertSongFits } from "./limits.ts";
import { ChainWriter } from "./machine.ts";
import type { Platform } from "./platform.ts";
import { type Job, writePlayer } from "./player.ts";
import { bankFor } from "./samples.ts";
import { zerosBeneath } from "./stack.ts";

function toolsFor({ arch, os }: Settings): Pick<Job, "platform" | "handlers" | "chain"> & { assembler: Assembler } {
  const platform: Platform = { bits: arch === "386" ? 32 : 64, os };
  const assembler = new Assembler(platform.bits);
  const handlers = createHandlers();
  return { platform, assembler, handlers, chain: new ChainWriter(platform, assembler, handlers) };
}

const filesOf = (source: string, face: Interface, platform: Platform): Player["files"] => [
  { extension: ".asm", content: source },
  { extension: ".h", content: writeHeader(face) },
  { extension: ".inc", content: writeInclude(face, platform) },
];

/** As in Sointu, a song that a `speed` unit hurries keeps its whole buffer. One that it slows gets a longer one. */
async function bufferFrames(plan: Plan, { samples, isSketch }: Settings): Promise<number> {
  const nominal = plan.rows * plan.ticksPerRow;
  const changesSpeed = plan.parts.some(({ steps }) => steps.some(({ type }) => type === "speed"));
  return changesSpeed && !isSketch ? Math.max(nominal, await countFrames(plan, samples)) : nominal;
}

async function player(plan: Plan, settings: Settings): Promise<Player> {
  assertSongFits(plan);
  const { assembler, ...tools } = toolsFor(settings);
  const bank = bankFor(plan.parts, settings.samples);
  const frames = await bufferFrames(plan, settings);
  const job: Job = {
    ...tools,
    plan,
    settings,
    bank,
    frames,
    zerosBeneath: settings.isSketch ? 0 : zerosBeneath(plan.parts),
  };
  const source = smallest(
    (choose) => writePlayer(job, choose),
    (each) => settings.compress(assembler.assemble(each)),
    settings.trials,
  );
  const loadsFile = bank.samples.size > 0 && !bank.embedded && settings.os !== "windows";
  const warning = "the song plays samples, which are silent unless su_load_gmdls finds gm.dls in the working folder";
  return {
    files: filesOf(source, playerInterface(job), job.platform),
    bytes: assembler.assemble(source),
    warnings: loadsFile ? [warning] : [],
  };
}

function library(settings: Settings): Player {
  if (settings.pcm16 || settings.rowSync)
    throw new ExportError("the x86 library has neither 16-bit output nor row sync");
  const { platform, assembler, handlers, chain } = toolsFor(settings);
  const source = writeLibrary(platform, handlers, chain);
  return { files: filesOf(source, libraryInterface(), platform), bytes: assembler.assemble(source), warnings: [] };
}

/** The `386` and `amd64` targets. */
export const x86: BackEnd = { player, library };
