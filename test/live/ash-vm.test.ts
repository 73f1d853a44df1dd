import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { initGibberish, initWebAudio } from "../../src/live/index.ts";
import { listen, useStudio } from "../studio/support.ts";
import { serve } from "../support/browser.ts";
import { ROOT } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { amplitudeAt } from "../support/signals.ts";

it("loads as a module and with require", () => {
  const code = `import("timbrel/ash-vm").then((module) => console.log(require.resolve("timbrel/ash-vm").slice(-4),
    typeof module.initWebAudio, typeof require("timbrel/ash-vm").initGibberish))`;
  expect(String(execFileSync(process.execPath, ["-e", code], { cwd: ROOT }))).toBe(".cjs function function\n");
});

describe("the drivers", () => {
  it("advance once per sample under Gibberish 2", () => {
    const gibberish = { sequencers: [], init: () => Object.assign(gibberish, { context: { sampleRate: 48000 } }) };
    const ticks = [];
    let tick = 0;
    const vm = initGibberish(gibberish, { bpm: 100 }).addInstruments({ bang: () => ticks.push(tick) });
    vm.run(["@loop", ["@bang", 0.25, "@wait"]]);
    for (; tick < 20_000; tick++) gibberish.sequencers[0].tick();
    expect(ticks).toEqual([0, 7200, 14400]);
    vm.close();
    expect(gibberish.sequencers).toEqual([]);
  });

  it("tell instruments exact times on the context's clock, and take up again after a stall", async () => {
    const context = { currentTime: 10, sampleRate: 48000 };
    const times = [];
    const vm = initWebAudio(context as never).addVoices({ bass: (_, when) => times.push(+when.toFixed(4)) });
    vm.run(["@loop", ["@bass", 0.125, "@wait"]]);
    await expect.poll(() => times).toEqual([10.1, 10.1625]);
    context.currentTime = 60;
    await expect.poll(() => times.slice(2)).toEqual([60.125, 60.1875]);
    vm.close();
    expect(() => initWebAudio()).toThrow("needs an AudioContext");
  });
});

const PLUCKS = 'vm.run(["@loop", [440, "freq", "@set", "@pluck", 0.5, "@wait"]])';

describeWith(["chromium"], "the AshVM script", () => {
  const browser = useStudio();

  /** Opens a page with the scripts, and clicks so that it may sound. */
  async function open(script: string, library = "", extra = {}) {
    const html = `<nav aria-label="Pages">Play</nav><script>${library}</script><script src="/ash-vm.min.js"></script>
      <script>const errors = []; console.error = (text) => errors.push(text); ${script}</script>`;
    const page = await browser.open({ url: await serve(join(ROOT, "dist"), { "/index.html": html, ...extra }) });
    await page.getByRole("navigation").click();
    await page.waitForFunction("soundTap.context?.state === 'running'");
    const hears = (hertz: number) =>
      expect
        .poll(
          async () => {
            const { left, sampleRate } = await listen(page, 0.2);
            return amplitudeAt(left, hertz, sampleRate);
          },
          { timeout: 30_000 },
        )
        .toBeGreaterThan(0.01);
    return { page, hears };
  }

  it("plays ash-vm's programs through Web Audio", async () => {
    const { page, hears } = await open(`const context = new AudioContext({ sampleRate: 48000 });
      const vm = AshVM.initWebAudio(context, { bpm: 120 }); ${PLUCKS}`);
    await hears(440);
    await page.evaluate(`vm.addVoices({ bass: (scope, when) => {
        const tone = new OscillatorNode(context, { frequency: scope.get("freq") });
        tone.connect(new GainNode(context, { gain: scope.get("amp") / 4 })).connect(context.destination);
        tone.start(when);
        tone.stop(when + 0.4);
      } });
      vm.addCommands({ "@bang!": ({ operations }) => operations.push([1000, 0.5, "@bass-note"]) });
      vm.run(["@loop", ["@bang!", 1, "@wait"]]);
      vm.run(["@loop", ["@pick", [60, 62, 64, 78, 98, 100], "@mtof", "freq", "@set", "@pluck"]]); 0`);
    await hears(1000);
    expect(await page.evaluate("errors")).toEqual([expect.stringMatching(/^runaway in proc-\d+ \[@pick/)]);
    expect(await page.evaluate("vm.processes.length")).toBe(2);

    const onsets = await page.evaluate(`(async () => {
      const offline = new OfflineAudioContext(2, 88200, 44100);
      AshVM.initWebAudio(offline).run(["@loop", ["@clave", 1, "@wait"]]);
      const samples = (await offline.startRendering()).getChannelData(0);
      return [...samples.keys()].filter((at) => samples[at] && !samples[at - 1] && !samples[at - 2]);
    })()`);
    expect(onsets).toEqual([0, 22050, 44100, 66150]);
  });

  /** Only the package's built files are read, so none of its dependencies need be installed. */
  function withPackage(name: string, file: string, test: (read: (file: string) => string) => Promise<void>) {
    const path = (inside: string) => join(ROOT, "node_modules", name, inside);
    if (existsSync(path(file))) it(`plays with ${name}`, () => test((inside) => readFileSync(path(inside), "utf8")));
    else {
      console.warn(`Skipping the test with Gibberish: it needs node_modules/${name}/${file}.`);
      it.skip(`plays with ${name} (needs that package)`);
    }
  }

  // gibberish-dsp-2 is an alias of gibberish-dsp@2.1.11, which has the instruments that ash-vm's programs name.
  withPackage("gibberish-dsp-2", "build/gibberish.min.js", async (read) => {
    const script = `const vm = AshVM.initGibberish(Gibberish); ${PLUCKS}; onclick = () => Gibberish.context.resume();`;
    const { page, hears } = await open(script, read("build/gibberish.min.js"));
    await hears(440);
    await page.evaluate(`const bang = new Gibberish.FMSynth({ cmRatio: 5, index: 3 }).connect();
      vm.addCommands({ "@bang!": ({ context }) => bang.note(context.get("freq")) });
      vm.run([350, "@let-freq", "@loop", ["@bang!", 1, "@wait"]]); 0`);
    await hears(350);
    expect(await page.evaluate("errors")).toEqual([]);
  });

  withPackage("gibberish-dsp", "dist/gibberish.js", async (read) => {
    const files = {
      "/gibberish.js": read("dist/gibberish.js"),
      "/gibberish_worklet.js": read("dist/gibberish_worklet.js"),
    };
    const library = '</script><script src="/gibberish.js">';
    const { page, hears } = await open(`const vm = AshVM.initGibberish(Gibberish); ${PLUCKS}`, library, files);
    await hears(440);
    await page.evaluate(`const synth = Gibberish.instruments.Synth().connect();
      vm.addInstruments({ synth: (scope) => synth.note(scope.get("freq")) });
      vm.run([350, "@let-freq", "@loop", ["@synth", 1, "@wait"]]); 0`);
    await hears(350);
    expect(await page.evaluate("errors")).toEqual([]);
  });
});
