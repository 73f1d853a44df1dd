import { type Assembly, analyseOutputs, emit } from "../../signal/compile.ts";
import { BLOCK_FRAMES, DUMP, HEADER } from "../../signal/memory-map.ts";
import { get, int, loadAt } from "../../signal/wasm/code.ts";
import { FunctionBuilder, I32, ModuleBuilder } from "../../signal/wasm/module.ts";
import { TRACKING } from "../../song/units.ts";
import { delayLength } from "../../song/wiring.ts";
import { NAMES } from "../../synth/fast/names.ts";
import { buildPatchGraph, type Probes } from "../../synth/fast/patch-graph.ts";
import type { Settings } from "../back-end.ts";
import { toDigits, WASM } from "../machine/dialect.ts";
import { routine } from "../machine/helpers.ts";
import { buildSequencer } from "../machine/sequencer.ts";
import type { Plan } from "../plan/plan.ts";
import { fold } from "../script/fold.ts";
import { encodeInstruction, TYPE_CODES } from "../script/instructions.ts";
import { parse } from "../script/parse.ts";
import { toInstructions, typeOfName } from "../script/to-instructions.ts";
import { substitute, type Tree } from "../script/tree.ts";
import type { Chooser } from "../search.ts";
import { driverCode, MOST_FRAMES, STATE, undoBytes, VOICE_BYTES, voiceAccess } from "./driver.ts";
import { HISTORY_BYTES, packWords } from "./packing.ts";

/** A song's patch, compiled as `render` compiles it. */
export interface Engine {
  assembly: Assembly;
  probes: Probes;
  /** Code that sets the delay times that follow the tempo. */
  setTempo: string;
}

export function compileEngine({ song }: Plan, { samples }: Settings, mostLanes: number): Engine {
  const { bpm, patch } = song;
  const { graph, outputs, probes, beatTimes } = buildPatchGraph(patch, { bpm, samples, frozen: true, volumes: [] });
  // The probes after these only tell which instrument made a NaN.
  const watched = outputs.probes?.slice(0, probes.syncs + Number(probes.hasTicks));
  const analysed = analyseOutputs(graph, { ...outputs, probes: watched });
  for (const kernel of analysed.analysis.kernels)
    if (kernel.kind === "loop") kernel.lanes = Math.min(kernel.lanes, mostLanes);
  const assembly = emit(analysed);
  const tempo = [...beatTimes.keys()].flatMap((time) => {
    const address = assembly.directory.controls.get(NAMES.beatTime(time));
    return address === undefined ? [] : `cells[${address}] = ${delayLength(time, TRACKING.tempo, bpm)};`;
  });
  return { assembly, probes, setTempo: `${tempo.join(" ")} words[${HEADER.changed}] = 1;` };
}

function voiceRecords({ directory: { controls, groups } }: Assembly): number[] {
  return groups.flatMap(({ start, end }, voice) =>
    [controls.get(NAMES.note(voice)) ?? DUMP, controls.get(NAMES.held(voice)) ?? DUMP, start, end - start, 0].flatMap(
      (word) => toDigits(word, 4, WASM),
    ),
  );
}

/** A function of one integer that runs `body` and returns `$done`. It may call the engine's `$run`. */
function renderFunction(body: Tree, run: number): FunctionBuilder {
  const render = { name: "$render", parameters: ["$frames"], body, returns: false };
  const script = { globals: {}, routines: [routine("$run($frames)", "0")] };
  const builder = new FunctionBuilder([I32], [I32]);
  const indexes = new Map(Object.entries({ $frames: 0, $run: run }));
  const indexOf = (name: string): number => {
    if (!indexes.has(name)) indexes.set(name, builder.local(TYPE_CODES[typeOfName(name)]));
    return indexes.get(name)!;
  };
  const code = toInstructions(render, script, { convertsConstants: false, selects: true });
  builder.body = [code.map((instruction) => encodeInstruction(instruction, indexOf)), get(indexOf("$done"))];
  return builder;
}

/** The engine with the score and a sequencer. It exports `memory`, `render`, `output`, `sync` and `syncCount`. */
export function streamingModule(
  plan: Plan,
  engine: Engine,
  settings: Settings,
  choose: Chooser,
): Uint8Array<ArrayBuffer> {
  const { assembly, probes, setTempo } = engine;
  const { directory, layout, records } = assembly;
  const packing = packWords(records.words, layout, choose);
  const sequencer = buildSequencer(plan, settings.rowSync || probes.hasTicks, voiceAccess(directory), WASM, choose);
  const voices = voiceRecords(assembly);

  let end = assembly.module.memoryBytes;
  const reserve = (bytes: number): number => {
    const start = Math.ceil(end / 16) * 16;
    end = start + bytes;
    return start;
  };
  const addresses = {
    ...{ TABLES: layout.tables, BLOCK: VOICE_BYTES, STATE: reserve(STATE.size), OUTPUT: reserve(8 * MOST_FRAMES) },
    SYNC: reserve((4 * (probes.syncs + 1) * MOST_FRAMES) / BLOCK_FRAMES),
    UNDO: reserve(probes.hasTicks ? undoBytes(directory) : 0),
    HISTORY: reserve(HISTORY_BYTES),
    PACKED: reserve(packing.bytes.length),
    VOICES: reserve(voices.length),
    SCORE: reserve(sequencer.entries.length),
  };

  const module = new ModuleBuilder();
  module.memoryBytes = end;
  for (const builder of assembly.module.functions) module.add(builder);
  module.segments.push(
    ...assembly.module.segments.filter(({ address }) => address !== layout.tables),
    { address: addresses.PACKED, bytes: Uint8Array.from(packing.bytes) },
    { address: addresses.VOICES, bytes: Uint8Array.from(voices) },
    { address: addresses.SCORE, bytes: Uint8Array.from(sequencer.entries) },
  );
  const code = parse(driverCode({ directory, probes, sequencer, setUp: packing.unpack + setTempo }, settings));
  const body = fold(substitute(code, new Map(Object.entries(addresses))));
  module.add(renderFunction(body, assembly.module.exports.get("run")!), "render");
  const getters = {
    output: int(addresses.OUTPUT),
    sync: int(addresses.SYNC),
    syncCount: loadAt(addresses.STATE + STATE.syncValues),
  };
  for (const [name, value] of Object.entries(getters)) {
    module.add(Object.assign(new FunctionBuilder([], [I32]), { body: value }), name);
  }
  return module.encode();
}
