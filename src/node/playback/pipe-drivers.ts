import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { PcmEncoder } from "../../audio/pcm/encode.ts";
import type { SampleFormat } from "../../audio/pcm/format.ts";
import { scratchBlock } from "../../audio/stream.ts";
import { listDevices } from "./devices.ts";
import type { Device, DeviceRequest, Feed } from "./protocol.ts";

/** A program that plays the PCM on its standard input. */
interface Player {
  program: string;
  args: string[];
  sampleFormat: SampleFormat;
  /** What it says on standard error once it has the device. */
  started: RegExp;
}

type Child = ChildProcessByStdio<Writable, null, Readable>;

const PATIENCE_MS = 15_000;
/** Feeding runs this much fast, so that a device whose clock gains on ours is never starved. */
const CLOCK_MARGIN = 1.0001;

/**
 * Keeps `aheadSeconds` in the pipe and the player. Filling the pipe until it blocks would be simpler, but it holds
 * about a second, by which every note and every stop would be late.
 */
function startFeeding(child: Child, player: Player, request: DeviceRequest, aheadSeconds: number, feed: Feed) {
  const encoder = new PcmEncoder(player.sampleFormat);
  const scratch = scratchBlock();
  let fedUntil = 0;
  const topUp = () => {
    if (child.stdin.writableNeedDrain) return;
    const now = (CLOCK_MARGIN * performance.now()) / 1000;
    fedUntil = Math.max(fedUntil, now);
    const frames = Math.max(0, Math.floor((now + aheadSeconds - fedUntil) * request.sampleRate));
    fedUntil += frames / request.sampleRate;
    const block = scratch(frames * request.channels);
    feed.fill(block);
    child.stdin.write(encoder.encode(block).slice());
  };
  return setInterval(topUp, Math.min(20, 250 * request.bufferSeconds));
}

function complaint(player: Player, said: string): string {
  const lines = said.split(/[\r\n]+/).map((line) => line.trim());
  return lines.findLast((line) => /fail|error|invalid|not /i.test(line)) ?? `${player.program} has stopped`;
}

function openPlayer(player: Player, request: DeviceRequest, feed: Feed): Promise<Device> {
  // In a process group of its own it does not get the terminal's Ctrl-C, and so can play the fade.
  const child = spawn(player.program, player.args, {
    stdio: ["pipe", "ignore", "pipe"],
    env: { ...process.env, LC_ALL: "C" },
    detached: true,
    windowsHide: true,
  });
  const aheadSeconds = 1.5 * request.bufferSeconds;
  let state: "starting" | "playing" | "closing" = "starting";
  let said = "";
  let feeding: NodeJS.Timeout | undefined;
  const giveUpLater = () => setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
  let patience = giveUpLater();
  const exited = new Promise<void>((resolve) => child.on("close", () => resolve()));
  const close = () => {
    state = "closing";
    clearInterval(feeding);
    if (child.exitCode === null && child.signalCode === null) patience = giveUpLater();
    child.stdin.end();
    return exited;
  };
  // A broken pipe is reported through the player's exit, with what it said.
  child.stdin.on("error", () => {});
  // aplay looks for a header before it starts.
  child.stdin.write(new Uint8Array(64 * request.channels));
  return new Promise((resolve, reject) => {
    child.on("error", (error: NodeJS.ErrnoException) => {
      reject(error.code === "ENOENT" ? new Error(`${player.program} is not installed`) : error);
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      said = (said + text).slice(-2000);
      if (state !== "starting" || !player.started.test(said)) return;
      state = "playing";
      clearTimeout(patience);
      feeding = startFeeding(child, player, request, aheadSeconds, feed);
      resolve({ delaySeconds: aheadSeconds, close });
    });
    void exited.then(() => {
      clearTimeout(patience);
      clearInterval(feeding);
      if (state !== "closing") (state === "starting" ? reject : feed.fail)(new Error(complaint(player, said)));
    });
  });
}

export function openPulse(request: DeviceRequest, feed: Feed): Promise<Device> {
  const { sampleRate, channels, device, bufferSeconds } = request;
  const args = [
    ...["--playback", "--raw", "--verbose", "--client-name=Timbrel", "--stream-name=Timbrel", "--format=float32le"],
    ...[`--rate=${sampleRate}`, `--channels=${channels}`, `--latency-msec=${Math.round(1000 * bufferSeconds)}`],
    ...(device === undefined ? [] : [`--device=${device}`]),
  ];
  return openPlayer(
    { program: "pacat", args, sampleFormat: "f32", started: /Stream successfully created/ },
    request,
    feed,
  );
}

/** With no device named, tries the default one, then each card's that is not to be skipped. */
export async function openAlsa(request: DeviceRequest, feed: Feed): Promise<Device> {
  const { sampleRate, channels, device, bufferSeconds, skipDevices } = request;
  const open = (name: string) => {
    const args = [
      ...["--file-type=raw", "--format=S16_LE", `--rate=${sampleRate}`, `--channels=${channels}`],
      ...[`--buffer-time=${Math.round(1e6 * bufferSeconds)}`, `--device=${name}`],
    ];
    return openPlayer({ program: "aplay", args, sampleFormat: "s16", started: /Playing raw data/ }, request, feed);
  };
  try {
    return await open(device ?? "default");
  } catch (error) {
    if (device !== undefined) throw error;
    for (const { name, description } of await listDevices("alsa")) {
      if (!name.startsWith("plughw:") || (skipDevices && `${name} ${description}`.includes(skipDevices))) continue;
      const opened = await open(name).catch(() => undefined);
      if (opened) return opened;
    }
    throw error;
  }
}
