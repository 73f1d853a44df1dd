import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { resample } from "../../src/audio/index.ts";
import { presetSong } from "../../src/song/presets/index.ts";
import { renderSong } from "../../src/synth/index.ts";
import { serve, useBrowser } from "../support/browser.ts";
import { ROOT } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { amplitudeAt } from "../support/signals.ts";
import {
  channelOf,
  constant,
  instrument,
  maxDifference,
  oscillator,
  out,
  peakOf,
  readSamples,
  songOf,
  unit,
} from "../support/songs.ts";

const IMPORTS = { "timbrel/synth": "/synth.js", "timbrel/audio": "/audio.js" };

/** Keeps what reaches it, on the audio thread, so that a busy page loses nothing. */
const TAP = `registerProcessor("tap", class extends AudioWorkletProcessor {
  process([input]) { if (input[0]) this.port.postMessage(input[0]); return true; }
});`;

const PAGE = `<!doctype html>
<script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>
<button>Play</button>
<script type="module">
  import * as audio from "timbrel/audio";
  import * as synth from "timbrel/synth";
  async function tapped(sampleRate) {
    const context = new AudioContext({ sampleRate });
    await context.audioWorklet.addModule("/tap.js");
    const output = new AudioWorkletNode(context, "tap", { numberOfOutputs: 0 });
    const heard = [];
    output.port.onmessage = ({ data }) => heard.push(...data);
    const all = async () => {
      for (const end = context.currentTime + 0.1; context.currentTime < end; ) await new Promise((next) => setTimeout(next, 20));
      return heard.slice(heard.findIndex(Boolean), heard.findLastIndex(Boolean) + 1);
    };
    return { context, output, all };
  }
  Object.assign(window, audio, synth, { tapped });
</script>`;

const SINE = instrument([oscillator({ gain: 64 }), out()]);

describeWith(["chromium"], "in Chromium", () => {
  const browser = useBrowser();
  async function open(html = PAGE) {
    const page = await browser.open(await serve(join(ROOT, "dist"), { "/index.html": html, "/tap.js": TAP }));
    await page.click("button");
    return page;
  }

  it("the worklet gives the samples that Node renders, at any rate", async () => {
    const song = presetSong("master-hall");
    song.score.rowsPerPattern = 4;
    const page = await open();
    for (const rate of [44100, 48000, 22050, 96000]) {
      const expected = readSamples(resample(renderSong(song), rate));
      const channels = await page.evaluate(
        async ([song, rate, frames]) => {
          const context = new OfflineAudioContext(2, frames, rate);
          await window.playSong(song, { context });
          const buffer = await context.startRendering();
          return [buffer.getChannelData(0), buffer.getChannelData(1)];
        },
        [song, rate, expected.length / 2 + 500],
      );
      expect(peakOf(expected)).toBeGreaterThan(0.05);
      for (const [channel, samples] of channels.entries()) {
        expect(maxDifference(samples, [...channelOf(expected, channel), ...new Array(500).fill(0)])).toBeLessThan(1e-5);
      }
    }
  });

  it("a song plays live and whole while the page is busy", async () => {
    const song = songOf([SINE], [[81, 1, 1, 1, 88, 1, 1, 1]]);
    const { heard, rows } = await (await open()).evaluate(async (song) => {
      const { output, all } = await window.tapped(48000);
      const rows = [];
      const onRow = (row) => {
        if (rows.push(row) === 1) for (const end = Date.now() + 400; Date.now() < end; );
      };
      await (await window.playSong(song, { output, onRow })).finished;
      return { heard: await all(), rows };
    }, song);
    expect(rows).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    expect(maxDifference(heard, channelOf(readSamples(resample(renderSong(song), 48000)), 0))).toBeLessThan(1e-5);
    expect(amplitudeAt(heard.slice(0, 19200), 440, 48000)).toBeCloseTo(0.5, 2);
    expect(amplitudeAt(heard.slice(19200), 659.26, 48000)).toBeCloseTo(0.5, 2);
  });

  it("a looping song can be moved, swapped and faded out", async () => {
    const level = (value) => songOf([instrument([constant(value), out()])], [new Array(600).fill(1)]);
    const heard = await (await open()).evaluate(
      async ([first, second]) => {
        const { output, all } = await window.tapped(44100);
        const stop = new AbortController();
        const steps = [() => playback.seek(599), () => playback.update(second), () => stop.abort()];
        const onRow = (row) => row === (steps.length === 1 ? 2 : 1) && steps.shift()?.();
        const playback = await window.playSong(first, { output, onRow, loop: true, signal: stop.signal });
        await playback.finished;
        return all();
      },
      [level(0.25), level(0.5)],
    );
    expect(heard.length).toBeLessThan(20 * 44100);
    expect(heard[0]).toBe(0.25);
    const fade = heard.slice(-3307);
    expect(
      maxDifference(
        fade,
        fade.map((_, i) => 0.5 * (1 - i / 3307)),
      ),
    ).toBeLessThan(1e-6);
  });

  it("a song whose sound is infinite fails with the instrument's name", async () => {
    const song = songOf([instrument([constant(0.5), unit("invgain", { invgain: 0 }), out()], 1, "Boom")], [[60]]);
    const play = (song) => window.playSong(song).then((playback) => playback.finished);
    await expect((await open()).evaluate(play, song)).rejects.toThrow('instrument 1 ("Boom") gives NaN or infinity');
  });

  it("a sound plays through Web Audio", async () => {
    const heard = await (await open()).evaluate(async () => {
      const { context, output, all } = await window.tapped(48000);
      const destination = window.contextWriter(context, 1, output);
      await window.play(window.sine(700).timed(0.4), { destination, mismatch: "convert", leadSeconds: 1 });
      await window.play(window.silence(0.01));
      return all();
    });
    expect(heard.length).toBe(19200);
    expect(amplitudeAt(heard, 700, 48000)).toBeCloseTo(1, 3);
  });

  it("the manual's example plays", async () => {
    const [, code] = /^```js browser\n([\s\S]*?)^```/m.exec(readFileSync(join(ROOT, "docs/audio.md"), "utf8"));
    const script = `<script>const song = ${JSON.stringify(songOf([SINE], [[81, 1]]))}</script><script type="module">${code}</script>`;
    const page = await open(PAGE + script);
    await page.waitForFunction(() => document.querySelector("button").textContent === "Row 1");
  });
});
