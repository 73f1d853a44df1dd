import { checkWhole } from "../quantities.ts";
import type { AudioWriter } from "./writer.ts";

/** Time for a buffer to reach the audio thread, when none is queued before it. */
const START_SECONDS = 0.04;

/** A writer into a Web Audio graph, at its context's rate. It plays into `output`, by default the speakers. */
export function contextWriter(context: AudioContext, channels: number = 2, output?: AudioNode): AudioWriter {
  checkWhole("channels", channels, 1, 32);
  const { sampleRate } = context;
  const connect = () => {
    const gain = context.createGain();
    gain.connect(output ?? context.destination);
    return gain;
  };
  let level = connect();
  // In frames of the context, so that buffers meet exactly.
  let end = 0;
  const now = () => Math.round(context.currentTime * sampleRate);
  const fadeOut = (seconds: number) => {
    const silentAt = context.currentTime + seconds;
    const old = level;
    old.gain.setValueAtTime(1, context.currentTime).linearRampToValueAtTime(0, silentAt);
    setTimeout(() => old.disconnect(), 1000 * (seconds + 1));
    level = connect();
    end = Math.min(end, Math.round(silentAt * sampleRate));
  };
  return {
    sampleRate,
    channels,
    get queuedFrames() {
      return context.state === "closed" ? 0 : Math.max(0, end - now());
    },
    write(block) {
      if (context.state === "closed") throw new Error("the audio context has been closed");
      if (context.state === "suspended" && end === 0) void context.resume();
      const frames = block.length / channels;
      if (frames === 0) return;
      const buffer = context.createBuffer(channels, frames, sampleRate);
      for (let channel = 0; channel < channels; channel++) {
        const samples = buffer.getChannelData(channel);
        for (let i = 0; i < frames; i++) samples[i] = block[i * channels + channel]!;
      }
      if (end <= now()) end = now() + Math.round(START_SECONDS * sampleRate);
      const node = new AudioBufferSourceNode(context, { buffer });
      node.connect(level);
      node.start(end / sampleRate);
      end += frames;
    },
    fadeOut,
    reset: () => fadeOut(0),
    drain() {
      const seconds = Math.max(0, end - now()) / sampleRate + context.baseLatency + (context.outputLatency || 0);
      return new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    },
    close: () => level.disconnect(),
  };
}
