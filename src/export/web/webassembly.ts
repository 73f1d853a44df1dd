import { REGISTERS } from "../machine/code.ts";
import { WASM } from "../machine/dialect.ts";
import { routine } from "../machine/helpers.ts";
import { buildPlayer, hasSpeed, type Job } from "../machine/player.ts";
import { parse } from "../script/parse.ts";
import { namesIn, type Routine, type Script, type Tree } from "../script/tree.ts";
import { buildModule, type WasmModule } from "../script/wasm-module.ts";
import type { Chooser } from "../search.ts";

/** Registers become globals where routines share them or they outlast a call. The others stay local, which is shorter. */
export function scriptOf(routines: Routine[], firstValues: Record<string, number>): Script {
  const users = routines.map(({ body }) => new Set(namesIn(body)));
  const shared = REGISTERS.filter((name) => users.filter((names) => names.has(name)).length > 1);
  return { routines, globals: { ...Object.fromEntries(shared.map((name) => [name, 0])), ...firstValues } };
}

const procedure = (name: string, body: Tree): Routine => ({ name, parameters: [], body, returns: false });

/** Turns the floats into 16-bit words where they lie. */
const toPcm16 = (output: number): string => `
  for ($word = 0; $word * 2 + ${output} < $output; $word += 2)
    shorts[$word + ${output}] = nearest(max(min(cells[$word * 2 + ${output}], 1), -1) * 32767);`;

export function playerModule(job: Job, choose: Chooser): WasmModule {
  const { plan, settings } = job;
  const player = buildPlayer(job, WASM, choose);
  const { output, sync } = player;
  const isOpenEnded = hasSpeed(plan);
  const ending = `
    ${settings.pcm16 ? toPcm16(output) : ""}
    ${isOpenEnded ? `$l = $output - ${output} ${settings.pcm16 ? ">> 1" : ""};` : ""}`;
  const routines = [
    ...player.routines,
    // Engines swap in optimised code only between calls, so the frame is a function of its own.
    procedure("frame", player.frame),
    procedure("render", ["{}", player.main, parse(ending)]),
    ...(sync === undefined ? [] : [routine("record(value)", `cells[$z + ${sync}] = value, $z += 4`, false)]),
  ];
  const exportedGlobals = {
    s: output,
    l: job.frames * (settings.pcm16 ? 4 : 8),
    t: Number(settings.pcm16),
    ...(sync === undefined ? {} : { y: sync, z: 0 }),
  };
  return buildModule(
    {
      script: scriptOf(routines, { ...player.registers, $l: 0, $z: 0 }),
      memoryBytes: 4 * player.cells,
      data: { address: player.data.address, bytes: player.data.entries },
      exportedGlobals,
      exportedRoutines: [],
      start: "render",
    },
    choose,
  );
}
