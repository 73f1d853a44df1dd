import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { decodeSound, encodeAudio, fromSamples, registerDecoder, SoundCache } from "../../src/audio/index.ts";
import { FileCache, loadSound } from "../../src/node/index.ts";
import { serve } from "../support/browser.ts";
import { scratchFolder } from "../support/command.ts";
import { readSamples } from "../support/songs.ts";

const encode = (values, type = "wav", format = {}) => encodeAudio(fromSamples(values, format).stream(), { type });
const listOf = (sound) => [...readSamples(sound.stream())];

async function library() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "more.wav"));
  const files = {
    "a.wav": await encode([0.5, -0.5]),
    "B.FLAC": await encode([0.25, 0.5, -0.25, 0], "flac", { channels: 2, sampleRate: 8000 }),
    "more.wav/a.wav": await encode([1]),
    "._a.wav": "what macOS leaves",
    "notes.txt": "words",
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = "") => join(folder, name);
}

it("loads a file as a sound with its own rate, length and channels", async () => {
  const sound = await loadSound((await library())("B.FLAC"));
  expect([sound.sampleRate, sound.frames]).toEqual([8000, 2]);
  expect([listOf(sound.channel(0)), listOf(sound.mono())]).toEqual([
    [0.25, -0.25],
    [0.375, -0.125],
  ]);
});

it("keeps a file under two keys, unchanged by its readers and without the disk", async () => {
  const path = await library();
  const cache = new FileCache();
  const loaded = await cache.load(path("a.wav"));
  rmSync(path("a.wav"));
  for (const sound of [loaded, cache.get("a.wav"), cache.get(path("a.wav"))]) {
    expect(listOf(sound.multiply(2))).toEqual([1, -1]);
  }
  await expect(cache.load(path("a.wav"))).rejects.toThrow("no such file");
  await cache.load(path("more.wav/a.wav"));
  expect([listOf(cache.get("a.wav")), listOf(cache.get(path("a.wav")))]).toEqual([[1], [0.5, -0.5]]);
  cache.delete("a.wav");
  expect(() => cache.get("a.wav")).toThrow('"a.wav" is not in the cache');
  expect(cache.has(path("more.wav/a.wav"))).toBe(true);
  cache.clear();
  expect([...cache.keys()]).toEqual([]);
});

it("loads a folder's audio files, or blanks under the same keys", async () => {
  const path = await library();
  const [real, blank] = [new FileCache(), new FileCache()];
  expect(await real.loadFolder(path())).toEqual([path("B.FLAC"), path("a.wav")]);
  writeFileSync(path("a.wav"), "never opened");
  await blank.loadFolder(path(), { blank: true });
  expect([...blank.keys()].sort()).toEqual([...real.keys()].sort());
  expect([listOf(real.get("a.wav")), listOf(blank.get("a.wav"))]).toEqual([
    [0.5, -0.5],
    [0, 0],
  ]);
});

it("tries all files before it reports the first that failed", async () => {
  const path = await library();
  writeFileSync(path("0.wav"), "words");
  const cache = new FileCache();
  await expect(cache.loadFolder(path())).rejects.toThrow("0.wav: not an audio file");
  expect(cache.has("a.wav")).toBe(true);
});

it("uses a registered decoder", async () => {
  const path = await library();
  const open = (source) => ({ ...fromSamples([source.size]).stream(), type: "text", warnings: [] });
  const remove = registerDecoder({ name: "text", recognizes: (head) => head[0] === "w".charCodeAt(0), open });
  const cache = new FileCache();
  await cache.loadFolder(path(), { extensions: ["TXT"] }).finally(remove);
  expect(listOf(cache.get("notes.txt"))).toEqual([5]);
});

it("warns of a cut-off file and keeps what is there", async () => {
  const onWarning = vi.fn();
  expect(listOf(await decodeSound((await encode([1, 0.5, 0.25])).subarray(0, -4), { onWarning }))).toEqual([1, 0.5]);
  expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("cut off"));
});

it("fetches URLs when it is not told how to load", async () => {
  const address = await serve((await library())());
  const cache = new SoundCache();
  await cache.load(`${address}/a.wav`);
  expect(listOf(cache.get("a.wav"))).toEqual([0.5, -0.5]);
  await expect(cache.load(`${address}/none.wav`)).rejects.toThrow("answered 404");
});
