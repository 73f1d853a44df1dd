import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser, chromium, type Page } from "playwright-core";
import { createUnit, readSong, type Song, writeSong } from "timbrel/song";
import { FastSynthesizer, Sequencer } from "timbrel/synth";
import { findSongs, median, ROOT, startTable } from "../support/measure.ts";
import type { BenchContext } from "../support/suite.ts";

export const summary = "the studio in Chromium: the audio thread's load, and how soon a change of structure is heard";

const LOAD_READINGS = 80;
const READING_MS = 50;
const CHANGES = 7;

const FLAGS = [
  ...["--disable-gpu", "--disable-quic", "--no-first-run"],
  ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
];

/** Runs in the page first. It times the marker from key to speakers. */
const PROBE = `{
  const detector = \`registerProcessor("detector", class extends AudioWorkletProcessor {
    process([[left]]) {
      const isMarked = left !== undefined && left[0] > 20;
      if (isMarked !== (this.wasMarked ?? false)) this.port.postMessage(currentTime);
      this.wasMarked = isMarked;
      return true;
    }
  })\`;
  const probe = (window.probe = { delays: [] });
  addEventListener("keydown", (event) => (probe.pressed = event.timeStamp), true);
  const Node = AudioWorkletNode;
  window.AudioWorkletNode = class extends Node {
    constructor(context, name, options) {
      super(context, name, options);
      if (name !== "timbrel-studio") return;
      context.audioWorklet.addModule(URL.createObjectURL(new Blob([detector], { type: "text/javascript" }))).then(() => {
        this.connect(new Node(context, "detector", { numberOfOutputs: 0 })).port.onmessage = ({ data: time }) => {
          const { contextTime, performanceTime } = context.getOutputTimestamp();
          probe.delays.push(performanceTime + 1000 * (time - contextTime) - probe.pressed);
        };
      });
    }
  };
}`;

/** A last instrument, bypassed, that adds a constant far above any music: the sound itself shows when it is let in. */
function withMarker(song: Song): Song {
  const units = [
    createUnit("loadval", { value: 128 }),
    createUnit("dbgain", { decibels: 128 }),
    createUnit("out", { stereo: 0, gain: 128 }),
  ].map((unit) => ({ ...unit, disabled: true }));
  return { ...song, patch: [...song.patch, { name: "Marker", numVoices: 1, units }] };
}

/** The position of the order list that takes the most processor time. */
function busiestPosition(song: Song): number {
  const sequencer = new Sequencer(new FastSynthesizer(song.patch, { bpm: song.bpm }), song);
  const block = new Float32Array(8192);
  const costs: number[][] = Array.from({ length: song.score.length }, () => []);
  while (!sequencer.ended) {
    const [position, start] = [Math.floor(sequencer.position / song.score.rowsPerPattern), performance.now()];
    sequencer.render(block);
    costs[position]?.push(performance.now() - start);
  }
  // The first position also pays for warming up.
  const typical = costs.map((blocks, position) => (position === 0 ? 0 : median(blocks)));
  return typical.indexOf(Math.max(...typical));
}

/** Chromium's own figure for the whole audio thread. The worklet's clock is too coarse for a benchmark. */
async function measureLoad(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  const created = new Promise<string>((resolve) =>
    session.once("WebAudio.contextCreated", ({ context }) => resolve(context.contextId)),
  );
  await session.send("WebAudio.enable");
  const contextId = await created;
  let sum = 0;
  for (let reading = 0; reading < LOAD_READINGS; reading++) {
    await sleep(READING_MS);
    sum += (await session.send("WebAudio.getRealtimeData", { contextId })).realtimeData.renderCapacity;
  }
  await session.detach();
  return sum / LOAD_READINGS;
}

async function measure(page: Page, position: number): Promise<{ load: number; delays: number[] }> {
  const until = (condition: string) => page.waitForFunction(condition, undefined, { polling: 100 });
  await page.getByRole("navigation", { name: "Instruments" }).getByRole("button", { name: "Marker" }).click();
  const keys = ["F3", ...Array<string>(position).fill("PageDown"), "Control+l", "Space", "F4", "Control+a"];
  for (const key of keys) await page.keyboard.press(key);
  const load = await measureLoad(page);
  for (let change = 1; change <= CHANGES; change++) {
    await page.keyboard.press("Control+b");
    await until(`probe.delays.length >= ${change}`);
    await page.waitForTimeout(300);
  }
  return { load, delays: await page.evaluate<number[]>("probe.delays") };
}

async function inStudio<T>(browser: Browser, file: string, action: (page: Page) => Promise<T>): Promise<T> {
  const server = spawn(process.execPath, [join(ROOT, "dist/cli.js"), "studio", file, "--port", "0", "--no-open"]);
  const url = String((await once(server.stdout, "data"))[0]).trim();
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  try {
    await page.addInitScript(PROBE);
    await page.goto(url);
    return await action(page);
  } finally {
    server.kill();
    await page.close();
  }
}

export async function run({ scratch, wants, goal }: BenchContext): Promise<void> {
  const executablePath = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  if (!executablePath) {
    console.log("chromium is not on the PATH, so the studio is not measured.");
    return;
  }
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const printRow = startTable("song", "position", "load, %", "change: median, ms", "slowest, ms");
  const [loads, delays]: [number[], number[]] = [[], []];
  try {
    for (const path of findSongs().filter((each) => wants(basename(each)))) {
      const song = readSong(readFileSync(path));
      const [file, position] = [join(scratch, basename(path)), busiestPosition(song)];
      writeFileSync(file, writeSong(withMarker(song)));
      const result = await inStudio(browser, file, (page) => measure(page, position));
      loads.push(100 * result.load);
      delays.push(median(result.delays));
      const slowest = Math.max(...result.delays);
      printRow(
        basename(path, ".yml"),
        position,
        loads.at(-1)!.toFixed(1),
        delays.at(-1)!.toFixed(0),
        slowest.toFixed(0),
      );
    }
  } finally {
    await browser.close();
  }
  if (loads.length === 0) return;
  const [load, delay] = [Math.max(...loads), Math.max(...delays)];
  goal("no song takes over 15% of the audio thread", `${load.toFixed(1)}%`, load <= 15);
  goal("in every song, the median change of structure is heard within 150 ms", `${delay.toFixed(0)} ms`, delay <= 150);
}
