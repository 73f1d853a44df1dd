import { loadSong } from "../../node/song-files.ts";
import { renderSongInThreads } from "../../node/threads/render-in-threads.ts";
import { type RenderOptions, renderSong } from "../../synth/render-song.ts";
import { NonFiniteError } from "../../synth/synthesizer.ts";
import { checkFlags as checkEncodingFlags } from "../convert/options.ts";
import { formatClock } from "../progress.ts";
import { addRenderOptions, checkFlags, checkPaths, outputTypeOf, type RenderFlags } from "../render/options.ts";
import { findWarnings, planPasses } from "../render/plan.ts";
import { type PassResult, type RenderJob, writePasses } from "../render/write-passes.ts";
import { say } from "../standard-error.ts";
import type { DefineVerb } from "../verb.ts";

async function loadRenderOptions({ from, to, engine, samples }: RenderFlags): Promise<RenderOptions> {
  const options: RenderOptions = { from, to };
  if (samples !== undefined) options.samples = (await import("../../node/sample-bank.ts")).loadSampleBank(samples);
  if (engine === "reference") {
    options.engine = (await import("../../synth/reference/reference-synthesizer.ts")).ReferenceSynthesizer;
  }
  return options;
}

function chooseRenderer({ engine, threads }: RenderFlags): RenderJob["start"] {
  if (engine !== "fast" || threads === 1) return renderSong;
  return (song, options) => renderSongInThreads(song, { ...options, threads });
}

function describePass({ path, seconds, peak }: PassResult): string {
  const decibels = 20 * Math.log10(peak);
  const level = peak > 0 ? `peak ${decibels > 0 ? "+" : ""}${decibels.toFixed(1)} dBFS` : "silent";
  return `${path === "-" ? "standard output" : path}: ${formatClock(seconds, 1)} long, ${level}`;
}

function report(results: PassResult[], quiet: boolean | undefined): void {
  for (const { path, clipped } of results) {
    if (clipped > 0) say(`warning: ${path}: ${clipped} samples were clipped; float WAV or raw would keep them`);
  }
  if (quiet) return;
  const [mix, ...stems] = results;
  for (const stem of stems) say(describePass(stem));
  const elapsed = process.uptime();
  const speed = (results.length * mix!.seconds) / elapsed;
  say(`${describePass(mix!)}, rendered in ${elapsed.toFixed(2)} s (${speed.toFixed(speed < 10 ? 1 : 0)}× real time)`);
}

async function render(songPath: string, flags: RenderFlags): Promise<void> {
  const type = outputTypeOf(flags);
  checkFlags(flags);
  checkEncodingFlags(flags, type);
  const started = performance.now();
  const song = await loadSong(songPath);
  const loaded = performance.now();
  const passes = planPasses(song, flags);
  checkPaths([songPath, flags.samples], [...passes.map(({ path }) => path), flags.sync]);
  const options = await loadRenderOptions(flags);
  for (const warning of findWarnings(song, flags, options.samples)) say(`warning: ${warning}`);
  try {
    const profile = flags.profile
      ? new (await import("../render/profile.ts")).RenderProfile(started, loaded)
      : undefined;
    const start = profile?.start ?? chooseRenderer(flags);
    const results = await writePasses({ song, options, flags, type, start }, passes);
    if (profile) say(profile.report(song));
    report(results, flags.quiet);
  } catch (error) {
    throw error instanceof NonFiniteError ? new Error(`${songPath}: ${error.message}`, { cause: error }) : error;
  }
}

export const define: DefineVerb = (command) => {
  command.description("Renders a song to an audio file.").argument("<song>", "a Sointu song, or - for standard input");
  addRenderOptions(command).action(render);
};
