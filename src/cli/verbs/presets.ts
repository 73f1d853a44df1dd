import { extname } from "node:path";
import { writeWholeFile } from "../../node/whole-file.ts";
import { findPreset, listPresets, type Preset, presetInstrument, presetSong } from "../../song/presets/presets.ts";
import { quote } from "../../song/problems.ts";
import { writeInstrument, writeSong } from "../../song/write.ts";
import { addDeviceOptions, type DeviceFlags, listen } from "../play/listen.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

interface PresetFlags extends DeviceFlags {
  tag?: string[];
  json?: boolean;
  output?: string;
  song?: boolean;
  play?: boolean;
  midi?: string | true;
}

function formatTable(presets: readonly Preset[]): string {
  const rows = presets.map(({ name, tags, description }) => [name, tags.join(" "), description] as const);
  const width = (column: 0 | 1) => Math.max(...rows.map((row) => row[column].length)) + 2;
  return rows
    .map(([name, tags, description]) => name.padEnd(width(0)) + tags.padEnd(width(1)) + description)
    .join("\n");
}

function list({ tag: tags = [], json }: PresetFlags): void {
  const presets = listPresets(tags);
  if (presets.length === 0) {
    const known = new Set(listPresets().flatMap((preset) => preset.tags));
    throw new Error(
      `no preset is tagged ${tags.map(quote).join(" and ")}; the tags are ${[...known].sort().join(", ")}`,
    );
  }
  writeWholeFile("-", `${json ? JSON.stringify(presets, null, 2) : formatTable(presets)}\n`);
}

function write(name: string, { output = "-", json, song }: PresetFlags): void {
  const extension = extname(output).toLowerCase();
  if (!["", ".yml", ".yaml", ".json"].includes(extension)) {
    throw new UsageError(`cannot write a preset as ${output}: end the name in .yml or .json`);
  }
  const options = { format: json || extension === ".json" ? "json" : "yaml" } as const;
  writeWholeFile(
    output,
    song ? writeSong(presetSong(name), options) : writeInstrument(presetInstrument(name), options),
  );
}

async function playFromKeys(name: string, port: string | true, flags: PresetFlags): Promise<void> {
  const isMaster = findPreset(name).category === "master";
  const instrument = presetInstrument(isMaster ? "piano" : name);
  const master = presetInstrument(isMaster ? name : "master-room");
  await (await import("../play/play-keys.ts")).playKeys(port, { instrument, master }, flags);
}

async function audition(name: string, flags: PresetFlags): Promise<void> {
  const { renderSong } = await import("../../synth/render-song.ts");
  const advice = `To write it to a file instead: timbrel presets ${name} --song | timbrel render - -o out.wav`;
  await listen(renderSong(presetSong(name)), flags, { advice });
}

async function run(name: string | undefined, flags: PresetFlags): Promise<void> {
  if (name === undefined) {
    if (flags.output || flags.song || flags.play || flags.midi) throw new UsageError("name a preset to write or play");
    return list(flags);
  }
  if (flags.tag) throw new UsageError("--tag chooses what to list, so it takes no preset's name");
  const preset = findPreset(name).name;
  if (flags.output || !(flags.play || flags.midi)) write(preset, flags);
  if (flags.midi) await playFromKeys(preset, flags.midi, flags);
  else if (flags.play) await audition(preset, flags);
}

export const define: DefineVerb = (command) => {
  command
    .description("Lists the built-in instruments, or writes or plays one.")
    .argument("[name]", "a preset to write as a Sointu instrument file")
    .option("--tag <tag>", "list those with this tag; may be repeated", (tag, tags: string[] = []) => [...tags, tag])
    .option("--json", "write JSON")
    .option("-o, --output <file>", "where to write; standard output by default")
    .option("--song", "write a short song that plays it")
    .option("--play", "play that song on the speakers")
    .option("--midi [input]", "play it from a MIDI keyboard");
  addDeviceOptions(command).action(run);
};
