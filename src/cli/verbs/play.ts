import { mkdirSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { Command } from "commander";
import { inputName } from "../../node/audio-files/file-source.ts";
import { writeAudioFile } from "../../node/audio-files/write-audio-file.ts";
import { listDevices } from "../../node/playback/devices.ts";
import { filesIn } from "../../node/playback/file-cache.ts";
import { loadSampleBank } from "../../node/sample-bank.ts";
import { loadSongFile } from "../../node/song-files.ts";
import { NonFiniteError } from "../../synth/synthesizer.ts";
import { addDeviceOptions, type DeviceFlags, listen } from "../play/listen.ts";
import { type Input, type InputFlags, openInput } from "../play/open-input.ts";
import { addRenderOptions, checkFlags, checkPaths } from "../render/options.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

interface PlayFlags extends DeviceFlags, InputFlags {
  listDevices?: boolean;
  midi?: string | true;
  wav?: boolean;
  raw?: boolean;
  pcm?: boolean;
  folder?: string;
  stdout?: boolean;
  play?: boolean;
}

const SHARED_WITH_RENDER = ["from", "to", "samples", "quiet"];

/** A folder stands for the songs in it. */
function expand(path: string): string[] {
  if (path === "-" || !statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const songs = filesIn(path, ["yml", "yaml", "json"]);
  if (songs.length === 0) throw new Error(`${path}: the folder has no .yml or .json songs`);
  return songs;
}

function outputsOf(path: string, flags: PlayFlags) {
  const name = path === "-" ? "song" : parse(path).name;
  return (["raw", "wav"] as const)
    .filter((type) => flags[type])
    .map((type) => ({ type, path: flags.stdout ? "-" : join(flags.folder ?? ".", `${name}.${type}`) }));
}

/** False if the listener stopped it. */
async function playInput(input: Input, path: string, flags: PlayFlags): Promise<boolean> {
  const outputs = outputsOf(path, flags);
  for (const { type, path: output } of outputs) {
    if (flags.folder && !flags.stdout) mkdirSync(flags.folder, { recursive: true });
    await writeAudioFile(output, await input.open(), { type, sampleFormat: flags.pcm ? "s16" : "f32", dither: false });
  }
  if (outputs.length > 0 && !flags.play) return true;
  const advice = `To write it to a file instead: timbrel ${input.isSong ? "render" : "convert"} ${path} -o out.wav`;
  return listen(await input.open(), flags, { startSeconds: flags.from, advice });
}

async function playFile(path: string, flags: PlayFlags): Promise<boolean> {
  const input = await openInput(path, flags);
  let warned = 0;
  const warn = () => {
    for (const warning of input.warnings().slice(warned)) console.error(`warning: ${inputName(path)}: ${warning}`);
    warned = input.warnings().length;
  };
  try {
    warn();
    return await playInput(input, path, flags);
  } catch (error) {
    throw error instanceof NonFiniteError ? new Error(`${path}: ${error.message}`, { cause: error }) : error;
  } finally {
    warn();
    input.close();
  }
}

async function playInstrument(paths: string[], port: string | true, flags: PlayFlags): Promise<void> {
  if (paths.length > 1) throw new UsageError("--midi plays one instrument file");
  const file = paths[0] === undefined ? undefined : await loadSongFile(paths[0]);
  if (file && file.kind !== "instrument") throw new Error(`${paths[0]} is a ${file.kind}: --midi plays one instrument`);
  const samples = flags.samples === undefined ? undefined : loadSampleBank(flags.samples);
  await (await import("../play/play-keys.ts")).playKeys(port, { instrument: file?.instrument, samples }, flags);
}

async function printDevices({ driver }: PlayFlags): Promise<void> {
  const devices = await listDevices(driver);
  for (const device of devices) console.log(`${device.driver}\t${device.name}\t${device.description}`);
  if (devices.length === 0) console.error("No device can be chosen by name. The native driver uses the default one.");
}

async function run(args: string[], flags: PlayFlags): Promise<void> {
  if (flags.listDevices) return printDevices(flags);
  if (flags.midi) return playInstrument(args, flags.midi, flags);
  if (args.length === 0) throw new UsageError("name a song or an audio file to play");
  if (!flags.wav && !flags.raw && (flags.stdout || flags.folder)) throw new UsageError("-s and -o need -w or -r");
  checkFlags({ from: flags.from, to: flags.to, output: "-", dither: false, engine: "fast" });
  const paths = args.flatMap(expand);
  const outputs = paths.flatMap((path) => outputsOf(path, flags).map((output) => output.path));
  checkPaths([...paths, flags.samples], flags.stdout ? ["-"] : outputs);
  for (const path of paths) {
    if (paths.length > 1 && !flags.quiet) console.error(path);
    if (!(await playFile(path, flags))) return;
  }
}

export const define: DefineVerb = (command) => {
  command
    .description("Plays songs or audio files on the speakers. Ctrl-C fades out.")
    .argument("[files...]", "songs, MIDI or .ceol files, audio files, folders of songs, or - for standard input");
  addDeviceOptions(command).option("--list-devices", "list what --device can name");
  for (const option of addRenderOptions(new Command()).options) {
    if (SHARED_WITH_RENDER.includes(option.name())) command.addOption(option);
  }
  command
    .option("--midi [input]", "play an instrument file from a MIDI keyboard")
    .optionsGroup("As in sointu-play:")
    .option("-w, --wav", "write NAME.wav instead of playing")
    .option("-r, --raw", "write NAME.raw instead of playing")
    .option("-c, --pcm", "write 16-bit samples, not float")
    // Go's flags also come as -o=folder.
    .option("-o, --folder <folder>", "where to write; here by default", (text) => text.replace(/^=/, ""))
    .option("-s, --stdout", "write to standard output")
    .option("-p, --play", "play as well as write")
    .action(run);
};
