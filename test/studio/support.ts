import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { serve, useBrowser } from "../support/browser.ts";
import { COMMAND, ROOT } from "../support/command.ts";

/** Runs in the page before its own scripts: whatever is connected to the speakers is recorded too. */
const TAP = `{
  const processor = \`registerProcessor("test-tap", class extends AudioWorkletProcessor {
    process([[left = new Float32Array(128), right = left]]) { this.port.postMessage([left, right]); return true; }
  })\`;
  const tap = (window.soundTap = { listeners: new Set() });
  const connect = AudioNode.prototype.connect;
  AudioNode.prototype.connect = function (target, ...rest) {
    const { context } = this;
    if (target instanceof AudioDestinationNode && context instanceof AudioContext) {
      tap.context = context;
      tap.node ??= context.audioWorklet
        .addModule(URL.createObjectURL(new Blob([processor], { type: "text/javascript" })))
        .then(() => new AudioWorkletNode(context, "test-tap", { numberOfOutputs: 0 }));
      tap.node.then((node) => {
        node.port.onmessage = ({ data }) => tap.listeners.forEach((listener) => listener(data));
        connect.call(this, node);
      });
    }
    return connect.call(this, target, ...rest);
  };
}`;

/** Records the next seconds of what the page plays. Sound starts only after a click or a key. */
export async function listen(page: Page, seconds: number) {
  const [sampleRate, ...channels] = await page.evaluate<[number, string, string]>(`new Promise((resolve) => {
    const { context, listeners } = soundTap;
    const frames = 128 * Math.ceil((${seconds} * context.sampleRate) / 128);
    const channels = [new Float32Array(frames), new Float32Array(frames)];
    let filled = 0;
    listeners.add(function listener(block) {
      channels.forEach((channel, index) => channel.set(block[index], filled));
      if ((filled += 128) < frames) return;
      listeners.delete(listener);
      resolve([context.sampleRate, ...channels.map(({ buffer }) => new Uint8Array(buffer).toBase64())]);
    });
  })`);
  const [left, right] = channels.map((text) => new Float32Array(Uint8Array.from(Buffer.from(text, "base64")).buffer));
  const rms = Math.sqrt(left.reduce((sum, sample, at) => sum + sample ** 2 + right[at] ** 2, 0) / (2 * left.length));
  return { left, right, sampleRate, rms };
}

/** Drops a file on an element, as from the desktop. */
export async function dropFile(page: Page, selector: string, name: string, content: string | Uint8Array) {
  const dataTransfer = await page.evaluateHandle(`(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.fromBase64("${Buffer.from(content).toString("base64")}")], ${JSON.stringify(name)}));
    return transfer;
  })()`);
  await page.locator(selector).first().dispatchEvent("drop", { dataTransfer });
}

export interface OpenOptions {
  /** By default the build is served as static files. */
  url?: string;
  /** The title of the tab to turn to. */
  tab?: string;
  colorScheme?: "light" | "dark";
  viewport?: { width: number; height: number };
  /** Runs in the page before its own scripts. */
  script?: string;
}

/** For a suite inside `describeWith(["chromium"], …)`. Each `open` is a first visit, with storage of its own. */
export function useStudio() {
  const browser = useBrowser();
  return {
    async open({
      url,
      tab,
      script = "",
      colorScheme = "dark",
      viewport = { width: 1366, height: 768 },
    }: OpenOptions = {}) {
      const permissions = ["clipboard-read", "clipboard-write"];
      const page = await browser.open("about:blank", { viewport, colorScheme, permissions });
      await page.context().addInitScript(TAP + script);
      await page.goto(url ?? `${await serve(join(ROOT, "dist"))}/studio/`);
      const tabs = page.getByRole("navigation", { name: "Pages" });
      await (tab ? tabs.getByRole("button", { name: tab }).click() : tabs.waitFor());
      return page;
    },
  };
}

/** Runs `timbrel studio` until the current test ends, and gives its address. */
export async function startStudio(...args: string[]) {
  const server = spawn(process.execPath, [COMMAND, "studio", ...args, "--port", "0", "--no-open"]);
  onTestFinished(() => void server.kill());
  return String((await once(server.stdout, "data"))[0]).trim();
}
