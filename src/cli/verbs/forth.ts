import { Command, InvalidArgumentError, Option } from "commander";
import { inputName } from "../../node/audio-files/file-source.ts";
import { readSongBytes } from "../../node/song-files.ts";
import { decodeText } from "../../song/text.ts";
import { checkFlags as checkEncodingFlags } from "../convert/options.ts";
import type { RenderRequest } from "../forth/render.ts";
import { Repl, type ReplFlags } from "../forth/repl.ts";
import { plainScreen, Session } from "../forth/session.ts";
import { addDeviceOptions } from "../play/listen.ts";
import { addRenderOptions, checkPaths, outputTypeOf } from "../render/options.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

type ForthFlags = ReplFlags & Partial<RenderRequest>;

const SHARED_WITH_RENDER = ["type", "format", "quiet"];

function parseSeconds(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above 0.");
}

function parseChannels(text: string): number {
  if (text === "1" || text === "2") return Number(text);
  throw new InvalidArgumentError("Give 1 or 2.");
}

function renderRequestOf(path: string, flags: ForthFlags): RenderRequest | undefined {
  const { output, seconds } = flags;
  if (output === undefined) {
    const stray = (["type", "format", "channels"] as const).find((flag) => flags[flag] !== undefined);
    if (stray) throw new UsageError(`--${stray} is for writing a file: give -o as well`);
    return undefined;
  }
  if (seconds === undefined) throw new UsageError("a Forth program plays for ever: give -o a length with --seconds");
  const encoding = { ...flags, output, dither: true };
  const type = outputTypeOf({ ...encoding, engine: "fast" });
  checkEncodingFlags(encoding, type);
  checkPaths([path], [output]);
  return { ...flags, output, seconds, type };
}

async function whileInterruptible(session: Session, work: () => Promise<void>): Promise<void> {
  const interrupt = (): void => session.interrupt();
  process.on("SIGINT", interrupt);
  await work().finally(() => process.off("SIGINT", interrupt));
}

async function load(session: Session, path: string): Promise<void> {
  const source = inputName(path);
  const text = decodeText(readSongBytes(path));
  await whileInterruptible(session, () => session.enter(text, { source }));
  if (session.mistakes > 0 || session.ended.aborted || session.hasUpdate) return;
  session.report(new Error(`${source}: there is nothing to play: it must define update ( time -- buffer )`));
}

async function run(file: string | undefined, flags: ForthFlags): Promise<void> {
  const request = renderRequestOf(file ?? "-", flags);
  const path = file ?? (request && "-");
  const isTerminal = !request && path !== "-" && Boolean(process.stdin.isTTY && process.stdout.isTTY);
  const session = new Session(plainScreen(request?.output === "-" ? process.stderr : process.stdout));
  if (path !== undefined) await load(session, path);
  // At a terminal, a file's mistake can be put right at the prompt.
  if (!session.ended.aborted && (isTerminal || session.mistakes === 0)) {
    if (request) await (await import("../forth/render.ts")).renderSession(session, request);
    else await whileInterruptible(session, () => new Repl(session, flags).run(isTerminal, path !== undefined));
  }
  if (session.mistakes > 0 && !isTerminal) process.exitCode = 1;
}

export const define: DefineVerb = (command) => {
  command
    .description("Runs Forth from standard input. A file is run first, and its update word plays while you type.")
    .argument("[file]", "a Forth program that defines update ( time -- buffer )")
    .option("--seconds <time>", "stop the sound after this long", parseSeconds)
    .option("-o, --output <file>", "render to this audio file instead of playing, or to - for standard output")
    .addOption(new Option("--channels <count>", "of the file; by default as update has them").argParser(parseChannels));
  for (const option of addRenderOptions(new Command()).options) {
    if (SHARED_WITH_RENDER.includes(option.name())) command.addOption(option);
  }
  addDeviceOptions(command).action(run);
};
