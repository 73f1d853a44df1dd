import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { exportSong } from "timbrel/export";
import { ReferenceSynthesizer, renderSong } from "timbrel/synth";
import { expect, it } from "vitest";
import { serve, useBrowser } from "../support/browser.ts";
import { ROOT, scratchFolder } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { randomSampleBank, randomSong } from "../support/random-patch.ts";
import { readSamples, relativeError } from "../support/songs.ts";
import { brotli, fileOf } from "./players.ts";
import { recordings } from "./recordings.ts";

/** Runs before a page's own script, and keeps what it plays. */
function listen() {
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function () {
    Object.assign(window, { playing: this });
    start.call(this);
  };
}

describeWith(["chromium"], "in a browser", () => {
  const browser = useBrowser();
  const samples = randomSampleBank();
  const reference = (song) => readSamples(renderSong(song, { samples, engine: ReferenceSynthesizer }));

  it.each([1, 2])("a page plays random song %i on a click, and its name stays text", async (seed) => {
    const name = '</title><script>throw 1</script>&amp; "é"';
    const song = randomSong(seed);
    const exported = await exportSong(song, { arch: "html", name, samples, rowSync: true, pcm16: seed === 2 });
    const page = await browser.open("about:blank");
    await page.addInitScript(listen);
    await page.goto(await serve(scratchFolder(), { "/index.html": fileOf(exported, ".html") }));
    await page.waitForFunction("window.playing?.context.state === 'suspended'");
    expect(await page.title()).toBe(name);
    await page.getByText("Click to play").click();
    await page.waitForFunction("playing.context.state === 'running' && sync.length > 0");
    const [left, right] = await page.evaluate("[0, 1].map((side) => [...playing.buffer.getChannelData(side)])");
    const expected = reference(song).map((sample) => (seed === 2 ? Math.max(-1, Math.min(1, sample)) : sample));
    expect(
      relativeError(
        left.flatMap((sample, frame) => [sample, right[frame]]),
        expected,
      ),
    ).toBeLessThan(0.01);
  });

  describeWith(["../shared"], "Sointu's recordings", () => {
    it.each(["units/", "mixed/"])("a page plays each song of %s", async (folder) => {
      const files = {};
      const address = await serve(scratchFolder(), files);
      const page = await browser.open("about:blank");
      await page.addInitScript(listen);
      const play = async (song, options) => {
        const exported = await exportSong(song, { ...options, arch: "html", compress: brotli, trials: 1 });
        files["/index.html"] = fileOf(exported, ".html");
        await page.goto(address);
        await page.waitForFunction("window.playing");
        const { sides, sync } = await page.evaluate(
          "({ sides: [0, 1].map((side) => playing.buffer.getChannelData(side)), sync: window.sync })",
        );
        const samples = new Float32Array(2 * sides[0].length).map((_, index) => sides[index % 2][index >> 1]);
        return {
          samples: options.pcm16 ? Int16Array.from(samples, (each) => Math.round(each * 32767)) : samples,
          sync,
        };
      };
      const checks = recordings().filter(([title]) => title.startsWith(folder));
      expect(checks.length).toBeGreaterThan(0);
      for (const [, check] of checks) await check(play);
    });
  });

  it("the js, wasm and speed players agree with the reference", async () => {
    const song = randomSong(3);
    const file = async (arch, optimize) => fileOf(await exportSong(song, { arch, optimize, samples }), `.${arch}`);
    const files = {
      "/index.html": "",
      "/small.js": await file("js", "size"),
      "/fast.js": await file("js", "speed"),
      "/small.wasm": await file("wasm", "size"),
    };
    const page = await browser.open(await serve(scratchFolder(), files));
    const renders = await page.evaluate(`(async () => {
      const { m, s, l } = (await WebAssembly.instantiateStreaming(fetch("/small.wasm"), { m: Math })).instance.exports;
      const modules = [await import("/small.js"), await import("/fast.js")];
      return [new Float32Array(m.buffer, s.value, l.value / 4), ...modules.map((each) => each.default())];
    })()`);
    expect(renders).toHaveLength(3);
    for (const render of renders) expect(relativeError(render, reference(song))).toBeLessThan(0.01);
  });

  it("the example intro is under 4 kB, and its picture moves with the music", async () => {
    const cwd = scratchFolder();
    execFileSync(process.execPath, [join(ROOT, "examples/intro/build.js")], { cwd });
    expect(statSync(join(cwd, "intro.html")).size).toBeLessThan(4096);
    const page = await browser.open(`${await serve(cwd)}/intro.html`);
    await page.waitForFunction("document.querySelector('canvas').onclick");
    await page.evaluate("radii = []; CanvasRenderingContext2D.prototype.arc = (x, y, radius) => radii.push(radius)");
    await page.click("canvas");
    // A dot's radius is 3 at rest, and 23 at the peak of its instrument's envelope.
    await page.waitForFunction("radii.includes(3) && radii.some((radius) => radius > 15 && radius <= 23)");
  });
});
