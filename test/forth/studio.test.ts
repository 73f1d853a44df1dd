import { expect, it } from "vitest";
import { listen, useStudio } from "../studio/support.ts";
import { describeWith } from "../support/needs.ts";
import { amplitudeAt } from "../support/signals.ts";

const PATIENCE = { timeout: 30_000 };
const TONE = `0f >osc val> o  buf val> step
: tone hz step b! o swap osc-sin 0.5f b-scale ;
: update drop 220f tone ;`;

describeWith(["chromium"], "the Forth mode of the Live page", () => {
  const studio = useStudio();

  it("plays, changes while it plays, and outlives mistakes and endless loops", async () => {
    const page = await studio.open({ tab: "Live" });
    await page.getByRole("button", { name: "Forth" }).click();
    await page.getByText("Acid: a random bass line").waitFor();
    const output = page.getByRole("log", { name: "Output" });
    const hears = (hz) =>
      expect.poll(async () => amplitudeAt((await listen(page, 0.2)).left, hz), PATIENCE).toBeCloseTo(0.5, 1);
    const runBlock = async (text) => {
      await page.getByRole("textbox", { name: "Program" }).press("Control+End");
      await page.keyboard.insertText(`\n\n${text}`);
      await page.keyboard.press("Control+Enter");
    };

    await page.getByRole("button", { name: "Run all" }).click();
    await expect.poll(async () => (await listen(page, 0.2)).rms, PATIENCE).toBeGreaterThan(0.03);

    await page.getByRole("textbox", { name: "Program" }).press("Control+a");
    await page.keyboard.insertText(TONE);
    await page.keyboard.press("Control+Shift+Enter");
    await hears(220);

    await runBlock(': update drop 330f tone ; " <b>hi</b>" print 7 1.5f');
    await hears(330);
    await output.getByText("<b>hi</b>").waitFor();
    expect(await page.getByRole("status", { name: "Stack" }).textContent()).toBe("7 1.5f");

    await runBlock(": update begin again ;");
    await output.getByText("line 7: too many steps").waitFor();
    expect(await page.locator(".live-fault").allTextContents()).toContainEqual(expect.stringContaining("again"));

    await runBlock(": spin begin 1 . again ; spin");
    await output.getByText("1 1 1").first().waitFor();
    await hears(330);
    await page.getByRole("button", { name: "Interrupt" }).click();
    await output.getByText("line 9: interrupted").waitFor();

    await page.getByRole("button", { name: "Stop all" }).click();
    await expect.poll(async () => (await listen(page, 0.1)).rms, PATIENCE).toBe(0);

    await page.getByRole("textbox", { name: "Program" }).press("Control+End");
    await page.keyboard.type(" osc-sq");
    await page.getByRole("option", { name: "osc-square" }).waitFor();
  });
});
