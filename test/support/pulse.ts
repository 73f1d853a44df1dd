import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, onTestFinished } from "vitest";

/** For `describeWith`. */
export const PULSE_PROGRAMS = ["pulseaudio", "pacat", "parec", "pactl", "aplay"];

/** Polls rather than sleeps, so that a busy machine only makes a test slower. */
export async function until(what: string, condition: () => unknown) {
  for (const deadline = Date.now() + 60_000; !condition(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
  }
}

async function end(child: ChildProcess) {
  if (child.exitCode === null && child.signalCode === null && child.kill("SIGKILL")) await once(child, "exit");
}

/** An environment in which PulseAudio and ALSA reach only the socket in `folder`, never the machine's own speakers. */
export function isolatedAudio(folder: string) {
  writeFileSync(join(folder, "alsa.conf"), "pcm.default { type pulse }\n");
  writeFileSync(join(folder, "client.conf"), "autospawn = no\nenable-shm = no\n");
  return {
    ...process.env,
    HOME: folder,
    XDG_CONFIG_HOME: folder,
    XDG_RUNTIME_DIR: folder,
    PULSE_SERVER: `unix:${join(folder, "socket")}`,
    PULSE_CLIENTCONFIG: join(folder, "client.conf"),
    ALSA_CONFIG_PATH: join(folder, "alsa.conf"),
  };
}

async function record(env: NodeJS.ProcessEnv, sink: string) {
  const format = ["--raw", "--format=float32le", "--rate=44100", "--channels=2", "--latency-msec=100"];
  const recorder = spawn("parec", [`--device=${sink}.monitor`, ...format], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  onTestFinished(() => end(recorder));
  const chunks: Buffer[] = [];
  recorder.stdout.on("data", (chunk) => chunks.push(chunk));
  await until("the recorder's first samples", () => chunks.length > 0);
  const isSilent = (chunk: Buffer) => chunk.every((byte) => byte === 0);
  return {
    untilSound: () => until("a sound", () => !chunks.every(isSilent)),
    /** Waits for what is still on its way, and gives stereo samples from the first frame that sounds to the last. */
    async stop() {
      const count = chunks.length;
      await until("silence", () => chunks.length > count + 3 && chunks.slice(-3).every(isSilent));
      await end(recorder);
      const bytes = Uint8Array.from(Buffer.concat(chunks));
      return trimSilence(new Float32Array(bytes.buffer, 0, 2 * (bytes.length >> 3)));
    },
  };
}

export function trimSilence(stereo: Float32Array) {
  const first = stereo.findIndex((sample) => sample !== 0);
  return stereo.subarray(first & ~1, (stereo.findLastIndex((sample) => sample !== 0) | 1) + 1);
}

/**
 * Runs a private PulseAudio for the current suite, with two null sinks at 44.1 kHz: `main`, the default, and `other`.
 * A process that is given `env` plays into it, through ALSA too.
 */
export function usePulse() {
  let folder: string;
  let server: ChildProcess;
  const pulse = {
    env: {} as NodeJS.ProcessEnv,
    record: (sink = "main") => record(pulse.env, sink),
    stop: () => end(server),
  };
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "timbrel-"));
    pulse.env = isolatedAudio(folder);
    const sink = (name: string) =>
      `module-null-sink sink_name=${name} format=float32le rate=44100 channels=2 norewinds=1`;
    const socket = `module-native-protocol-unix auth-anonymous=1 socket=${join(folder, "socket")}`;
    const modules = [sink("main"), sink("other"), socket].map((module) => `--load=${module}`);
    const flags = ["-n", "--daemonize=no", "--exit-idle-time=120", "--use-pid-file=no", "--disable-shm"];
    server = spawn("pulseaudio", [...flags, ...modules], { env: pulse.env, stdio: "ignore" });
    await until("PulseAudio's socket", () => existsSync(join(folder, "socket")));
  });
  afterAll(async () => {
    await end(server);
    rmSync(folder, { recursive: true, force: true });
  });
  return pulse;
}
