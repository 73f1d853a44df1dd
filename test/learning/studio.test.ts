import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { createAssociator, formatWeights, getWeights } from "../../src/neural/index.ts";
import { dropFile, listen, useStudio } from "../studio/support.ts";
import { describeWith } from "../support/needs.ts";

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const textOf = (page, label) => page.getByRole("status", { name: label, exact: true }).textContent();
const pixelsOf = (page, name) => page.getByRole("img", { name }).evaluate((canvas) => canvas.toDataURL());
const turnTo = (page, name) => page.getByRole("navigation", { name: "Pages" }).getByRole("button", { name }).click();

/** With SCREENSHOTS set to a folder, pictures of the pages are left there to look at. */
const photograph = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });

/** Points at the first unit of a layer, which lies just above the left end of its name, and returns the tooltip. */
async function pointAt(page, layer) {
  const { x, y } = await page.locator(".network-stage").getByRole("button", { name: layer, exact: true }).boundingBox();
  await page.mouse.move(x + 6, y - 6);
  const canvas = page.getByRole("img", { name: "Layers" });
  await expect.poll(() => canvas.getAttribute("title")).toContain(layer);
  return canvas.getAttribute("title");
}

describeWith(["chromium"], "learning in the studio", () => {
  const studio = useStudio();

  it("Evolve plays offers, learns from answers, and keeps its taste until it is reset", async () => {
    const page = await studio.open({ tab: "Evolve" });
    const instruments = page.getByRole("combobox", { name: "Instrument" }).getByRole("option");
    await press(page, "Start");
    const before = await instruments.count();
    for (const [at, key] of ["ArrowRight", "ArrowLeft", "ArrowLeft", "ArrowRight"].entries()) {
      await page.getByRole("heading", { name: `Variation ${at + 1} ` }).waitFor();
      await page.keyboard.press(key);
    }
    await page.getByRole("heading", { name: "Variation 5 " }).waitFor();
    await page.waitForFunction("soundTap.context");
    const heard = listen(page, 1.5);
    await press(page, "Play the original");
    expect((await heard).rms).toBeGreaterThan(0.001);
    expect(await page.getByRole("img", { name: "Dopamine" }).locator("title").allTextContents()).toEqual([
      "Kept: dopamine 1.00",
      expect.stringMatching(/^Skipped: dopamine -/),
      expect.stringMatching(/^Skipped: dopamine -/),
      expect.stringMatching(/^Kept: dopamine \d/),
    ]);
    await page.getByRole("button", { name: "Add to song" }).nth(1).click();
    await expect.poll(() => instruments.count()).toBe(before + 1);
    await photograph(page, "evolve");

    await page.reload();
    await turnTo(page, "Evolve");
    expect(await textOf(page, "Taste")).toBe("Taste learned from 4 answers");
    await press(page, "Show the circuit");
    await expect.poll(() => textOf(page, "Moment"), { timeout: 30_000 }).toBe("Answer 4: kept");
    expect(await pointAt(page, "Reward")).toBe("Reward 0: Act 1\nThe answer: 1 for keep, -1 for skip");
    await photograph(page, "taste");

    await turnTo(page, "Evolve");
    await press(page, "Reset taste…");
    await press(page, "Forget my taste");
    await page.reload();
    await turnTo(page, "Evolve");
    expect(await textOf(page, "Taste")).toBe("Taste learned from 0 answers");
  });

  it("the network view shows conditioning, its history and a raster, and a dropped weight file", async () => {
    const page = await studio.open({ tab: "Network" });
    await press(page, "One trial");
    await page.getByRole("slider", { name: "History" }).fill("16");
    expect(await textOf(page, "Moment")).toBe("Trial 1, event 15");
    expect(await pointAt(page, "TDDopamine")).toMatch(/^TDDopamine 0: Act 1\nDopamine/);
    expect(await page.getByRole("button", { name: "DA", exact: true }).getAttribute("title")).toContain("Dopamine");
    const active = await pixelsOf(page, "Layers");
    await press(page, "DA");
    expect(await pointAt(page, "Input")).toContain("no DA");
    expect(await pixelsOf(page, "Layers")).not.toBe(active);

    await press(page, "Ten trials");
    await pointAt(page, "TDPrediction");
    await page.mouse.down();
    await page.mouse.up();
    expect([await textOf(page, "Picked unit"), await textOf(page, "Moment")]).toEqual([
      "Picked TDPrediction 0",
      "Trial 11, event 19",
    ]);
    expect(await pointAt(page, "Input")).toMatch(/^Input 0: r.Wt 0\n/);
    await photograph(page, "conditioning");
    await press(page, "Raster");
    const first = await pixelsOf(page, "TDDopamine over time");
    await press(page, "Ten trials");
    expect(await pixelsOf(page, "TDDopamine over time")).not.toBe(first);
    await photograph(page, "raster");

    const network = createAssociator();
    network.path("InputToHidden1").setValue("Wt", 0, 0, 0.875);
    const text = formatWeights(getWeights(network)).replaceAll("Output", "<b>Out</b>");
    await turnTo(page, "Song");
    await dropFile(page, "body", "cut.wts", text.slice(0, 500));
    await page.getByText(/cut.wts: line \d+, column \d+/).waitFor();
    await dropFile(page, "body", "ra25.WTS.GZ", gzipSync(text));
    await page.getByRole("button", { name: "<b>Out</b>" }).waitFor();
    expect(await pointAt(page, "Input")).toBe("Input 0: r.Wt 0.875");
    await photograph(page, "weights");
    await page.getByRole("searchbox", { name: "Filter paths" }).fill("back");
    await expect.poll(() => page.locator(".network-path").count()).toBe(2);
  });
});
