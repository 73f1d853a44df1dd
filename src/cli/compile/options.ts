import { type Command, InvalidArgumentError, Option } from "commander";
import type { Arch, OperatingSystem } from "../../export/back-end.ts";
import { ARCHS, DEFAULT_TRIALS } from "../../export/export-song.ts";
import { UsageError } from "../verb.ts";

export interface CompileFlags {
  arch: Arch;
  os: OperatingSystem;
  output?: string;
  extensions?: string[];
  pcm16?: boolean;
  rowSync?: boolean;
  samples?: string;
  optimize: "size" | "speed";
  trials: number;
  library?: boolean;
  report?: boolean;
  stdout?: boolean;
  neverOverwrite?: boolean;
  list?: boolean;
  json?: boolean;
  yaml?: boolean;
  quiet?: boolean;
}

/** As in `sointu-compile`, any other system counts as Linux. */
const toSystem = (name: string): OperatingSystem => (name === "windows" || name === "darwin" ? name : "linux");

const toExtensions = (list: string): string[] =>
  list
    .split(",")
    .filter(Boolean)
    .map((each) => `.${each.trim().replace(/^\./, "").toLowerCase()}`);

function toTrials(text: string): number {
  if (!/^\d{1,7}$/.test(text)) throw new InvalidArgumentError("It must be a whole number below ten million.");
  return Number(text);
}

/** Go's flags take one dash or two, a value after `=`, and `=true` or `=false` on a switch. */
function fromGoStyle(argument: string): string[] {
  const [, name, value] = /^--?(arch|os|[oeirsnljya])(?:=(.*))?$/s.exec(argument) ?? [];
  if (name === undefined) return [argument];
  const flag = name.length > 1 ? `--${name}` : `-${name}`;
  if (value === undefined) return [flag];
  if (/^(arch|os|o|e)$/.test(name)) return [flag, value];
  return /^(1|t|true)$/i.test(value) ? [flag] : /^(0|f|false)$/i.test(value) ? [] : [argument];
}

export function addCompileOptions(command: Command): Command {
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) => parseOptions(args.flatMap(fromGoStyle));
  const system = toSystem(process.platform === "win32" ? "windows" : process.platform);
  return command
    .addOption(new Option("--arch <target>", "what to export").choices(ARCHS).default("amd64"))
    .option("--os <system>", "for 386 and amd64: windows, linux or darwin", toSystem, system)
    .option("-o, --output <path>", "a folder, or a file name whose extension is replaced (default: beside the song)")
    .option("-e, --extensions <list>", "write only these files, as in h,asm", toExtensions)
    .option("-i, --pcm16", "16-bit samples in place of floats")
    .option("-r, --row-sync", "start each group of sync values with the fractional row")
    .option("--samples <bank>", "embed the words of this sample bank that the song reads")
    .addOption(
      new Option("--optimize <goal>", "speed gives a streaming player (wasm and js)")
        .choices(["size", "speed"])
        .default("size"),
    )
    .option("--trials <count>", "how many other encodings to try", toTrials, DEFAULT_TRIALS)
    .option("-a, --library", "export the synthesizer with no song; with songs, their patches too")
    .option("--report", "show the compressed size, and what the score, each instrument and each unit cost")
    .option("-s, --stdout", "write to standard output in place of files")
    .option("-n, --never-overwrite", "fail if a file that exists would change")
    .option("-l, --list", "write nothing, and list the files that would change")
    .option("-j, --json", "convert the song to JSON in place of compiling it")
    .option("-y, --yaml", "convert the song to YAML in place of compiling it")
    .option("-q, --quiet", "print only warnings and errors")
    .addHelpText("after", "\nThe flags of sointu-compile work too, as in -arch=386 -os windows.");
}

export function checkFlags(
  { library, report, json, yaml, optimize, arch, stdout, list }: CompileFlags,
  songs: number,
): void {
  const isWeb = arch === "wasm" || arch === "js";
  if (songs === 0 && !library) throw new UsageError("name a song, or ask for --library");
  if (report && (library || json || yaml))
    throw new UsageError("--report is about a song's player: drop -a, -j and -y");
  if (optimize === "speed" && (library || !isWeb)) throw new UsageError("--optimize speed is for songs as wasm or js");
  if (library && arch === "html") throw new UsageError("--library is for wasm, js, 386 and amd64");
  if (stdout && list) throw new UsageError("-s and -l both use standard output: choose one");
}
