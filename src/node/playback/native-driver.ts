import { spawnSync } from "node:child_process";
import { PcmEncoder } from "../../audio/pcm/encode.ts";
import { scratchBlock } from "../../audio/stream.ts";
import type { Device, DeviceRequest, Feed } from "./protocol.ts";

/** What the system's mixer may add to the add-on's own two buffers. */
const MIXER_SECONDS = 0.1;
/** The add-on's own thread still tidies up after it has let go, and crashes the process if this one is gone by then. */
const LINGER_MS = 200;

/** When ALSA cannot open a device it prints a page of errors, which only another process can keep off the terminal. */
function assertAlsaOpens(): void {
  const options = { env: { ...process.env, LC_ALL: "C" }, encoding: "utf8", timeout: 10_000 } as const;
  const cause = /audio open error: (.*)/.exec(spawnSync("aplay", ["/dev/null"], options).stderr ?? "")?.[1];
  if (cause) throw new Error(`ALSA has no default device (${cause})`);
}

export async function openNative(request: DeviceRequest, feed: Feed): Promise<Device> {
  if (request.device !== undefined) throw new Error("it plays only on the default device");
  if (process.platform === "linux") assertAlsaOpens();
  const { createAudioOutput } = await import("@echogarden/audio-io").catch(() => {
    throw new Error("the optional package @echogarden/audio-io is not installed");
  });
  const { sampleRate, channels, bufferSeconds } = request;
  const encoder = new PcmEncoder("s16");
  const scratch = scratchBlock();
  const config = { sampleRate, channelCount: channels, bufferDuration: 1000 * bufferSeconds };
  const output = await createAudioOutput(config, (buffer) => {
    const block = scratch(buffer.length);
    feed.fill(block);
    new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength).set(encoder.encode(block));
  });
  let isOpen = true;
  // The add-on tells of its end, wanted or not, only by letting go of this thread's event loop.
  process.once("beforeExit", () => {
    if (isOpen) feed.fail(new Error("it has gone away"));
    isOpen = false;
    setTimeout(() => {}, LINGER_MS);
  });
  const close = async () => {
    if (isOpen) await output.dispose();
    isOpen = false;
  };
  return { delaySeconds: 2 * bufferSeconds + MIXER_SECONDS, close };
}
