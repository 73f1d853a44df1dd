import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { describeWith } from "../support/needs.ts";
import { amplitudeAt } from "../support/signals.ts";
import { dropFile, listen, useStudio } from "./support.ts";

const editorOf = (page: Page) => page.getByRole("textbox", { name: "Program" });
const processesOf = (page: Page) => page.getByRole("region", { name: "Processes" }).getByRole("listitem");
const outputOf = (page: Page) => page.getByRole("log", { name: "Output" });
const eventually = (read: () => unknown) => expect.poll(read, { timeout: 30_000 });

async function write(page: Page, text: string) {
  await editorOf(page).click();
  await page.keyboard.press("Control+A");
  await page.keyboard.insertText(text);
}

/** Which of two pitches are heard. */
async function pitches(page: Page, ...candidates: number[]) {
  const { left } = await listen(page, 0.5);
  return candidates.filter((hertz) => amplitudeAt(left, hertz) > 0.004);
}

describeWith(["chromium"], "the Live page", () => {
  const studio = useStudio();

  it("plays its first example, lights what sounds, and stops one process or all", async () => {
    const page = await studio.open({ tab: "Live" });
    await page.getByRole("button", { name: "Run all" }).click();
    await eventually(() => processesOf(page).count()).toBe(5);
    await eventually(async () => (await listen(page, 0.5)).rms).toBeGreaterThan(0.02);
    await page.locator(".ash-sounding", { hasText: "@kick" }).waitFor();
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

    await page.getByRole("button", { name: "Stop line 5", exact: true }).click();
    await eventually(() => processesOf(page).count()).toBe(4);
    await page.keyboard.press("Control+.");
    await eventually(() => processesOf(page).count()).toBe(0);
    await eventually(async () => (await listen(page, 0.2)).rms).toBeLessThan(1e-5);

    await page.getByRole("button", { name: "Freeze into a song" }).click();
    await page.getByText(/^Froze 32 beats/).waitFor();
    await page.getByRole("main", { name: "Song" }).waitFor();
  });

  it("replaces only the block that is run again, and plays on through mistakes", async () => {
    const page = await studio.open({ tab: "Live" });
    await write(page, "@loop [300 0.8 @pluck-note 1 @wait]\n\n@loop [1 @wait 700 0.8 @pluck-note]");
    await page.keyboard.press("Control+Shift+Enter");
    await eventually(() => pitches(page, 300, 700, 1100)).toEqual([300, 700]);

    await page.keyboard.press("Shift+Home");
    await page.keyboard.insertText("@loop [1 @wait 1100 0.8 @pluk-note]");
    await page.keyboard.press("Control+Enter");
    await outputOf(page)
      .getByText("line 3, column 25: Command not found: @pluk-note. Did you mean @pluck-note?")
      .waitFor();
    expect(await page.locator(".live-fault").innerText()).toBe("@pluk-note");
    expect(await processesOf(page).count()).toBe(2);

    await page.keyboard.press("Shift+Home");
    await page.keyboard.insertText('"<b>hi</b>" @print @loop [@hat] @loop [1 @wait 1100 0.8 @pluck-note]');
    await page.keyboard.press("Control+Enter");
    await outputOf(page)
      .getByText(/^runaway in proc-\d+ \[@hat\]/)
      .waitFor();
    await outputOf(page).getByText("<b>hi</b>").waitFor();
    await eventually(() => pitches(page, 300, 700, 1100)).toEqual([300, 1100]);
    expect(await processesOf(page).count()).toBe(2);
  });

  it("completes and explains commands, keeps the text, and shares it by link", async () => {
    const page = await studio.open({ tab: "Live" });
    await write(page, "1 ");
    await page.keyboard.type("@wai");
    await page.getByText("Waits so many beats, times the rate.").locator("visible=true").waitFor();
    await page.getByRole("option", { name: /^@wait/ }).click();
    expect(await editorOf(page).innerText()).toBe("1 @wait");
    await editorOf(page).getByText("@wait").hover();
    await page.locator(".cm-tooltip-hover").getByText("beats @wait").waitFor();

    await page.getByRole("button", { name: "Share program" }).click();
    await page.getByText(/^Copied a link/).waitFor();
    const link = await page.evaluate<string>("navigator.clipboard.readText()");
    await page.getByLabel("Examples").selectOption({ label: "Presets and knobs" });
    await page.keyboard.press("Control+Shift+Enter");
    await eventually(() => processesOf(page).count()).toBe(3);

    await page.reload();
    await page.getByRole("navigation", { name: "Pages" }).getByRole("button", { name: "Live" }).click();
    expect(await editorOf(page).innerText()).toContain("@use keys");
    await page.getByLabel("Examples").selectOption({ label: "1 @wait" });
    expect(await editorOf(page).innerText()).toBe("1 @wait");
    await dropFile(page, ".toolbar >> visible=true", "mine.ASH", Buffer.from("\ufeff@tom # é", "utf16le"));
    await eventually(() => editorOf(page).innerText()).toBe("@tom # é");

    await page.goto("about:blank");
    await page.goto(link);
    await eventually(() => editorOf(page).innerText()).toBe("1 @wait");
    expect(await processesOf(page).count()).toBe(0);
  });
});
