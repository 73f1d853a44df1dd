import { expect, it } from "vitest";
import { encodeAudio, fromSamples } from "../../src/audio/index.ts";
import { dropFile, listen, useStudio } from "../studio/support.ts";
import { describeWith } from "../support/needs.ts";
import { amplitudeAt } from "../support/signals.ts";
import { pluck } from "./support.ts";

const wavOf = (samples) => encodeAudio(fromSamples(samples).stream(), { type: "wav", sampleFormat: "s16" });
const WAIT = { timeout: 60_000 };
/** Keeps count of the search's workers. */
const COUNT_WORKERS = `window.matchWorkers = new Set();
  window.Worker = class extends Worker {
    constructor(url, options) { super(url, options); if (/match/.test(url)) matchWorkers.add(this); }
    terminate() { matchWorkers.delete(this); super.terminate(); }
  };`;

describeWith(["chromium"], "matching in the studio", () => {
  const studio = useStudio();
  const button = (page, name) => page.getByRole("button", { name });

  it("converges on a dropped recording, plays both, and keeps the match as one step", async () => {
    const page = await studio.open({ script: COUNT_WORKERS });
    await dropFile(page, '[data-instrument="1"]', "<b>string.wav", await wavOf(pluck()));
    const falls = async () =>
      new Set((await page.locator(".match-convergence path").getAttribute("d")).match(/V[-\d.]+/g)).size;
    const distance = async () => Number.parseFloat(await page.getByLabel("Distance", { exact: true }).innerText());
    await expect.poll(falls, WAIT).toBeGreaterThan(1);
    await expect.poll(distance, WAIT).toBeLessThan(6);
    expect(await page.getByRole("heading", { name: "<b>string.wav" }).count()).toBe(1);

    // The page answers while the search runs.
    for (const name of ["Play recording", "Play match"]) {
      const heard = async () => {
        await button(page, name).click();
        const { left, sampleRate } = await listen(page, 0.3);
        return amplitudeAt(left, 220, sampleRate) / (amplitudeAt(left, 270, sampleRate) + 1e-4);
      };
      await expect.poll(heard, WAIT).toBeGreaterThan(10);
    }
    expect(await page.evaluate("matchWorkers.size")).toBeGreaterThan(1);
    await button(page, "Stop searching").click();
    await page.getByText(/About \d+ bytes/).waitFor();
    expect(await page.evaluate("matchWorkers.size")).toBe(0);

    await button(page, "Keep in place of").click();
    const second = page.locator('[data-instrument="1"]').first();
    await expect.poll(() => second.innerText(), WAIT).toContain("<b>string");
    await page.keyboard.press("Control+Z");
    await expect.poll(() => second.innerText(), WAIT).not.toContain("string");
  });

  it("discards a search, and says why silence cannot be matched", async () => {
    const page = await studio.open({ tab: "Match", script: COUNT_WORKERS });
    await dropFile(page, ".match-page", "string.wav", await wavOf(pluck()));
    await button(page, "Discard").click();
    await page.getByText("Drop a recording").waitFor();
    expect(await page.evaluate("matchWorkers.size")).toBe(0);
    await dropFile(page, ".match-page", "nothing.wav", await wavOf(new Float32Array(9000)));
    await page.getByText("nothing.wav: the recording is silent").waitFor();
  });
});
