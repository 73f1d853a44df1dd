import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { frequencyOf } from "./rig.ts";
import { listen } from "./support.ts";

export const soon = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: 30_000, interval: 20 });

export const loudness = (page: Page) => soon(async () => (await listen(page, 0.15)).rms);

/** In whole semitones from 440 Hz, of a simple wave. */
export const pitch = (page: Page) =>
  soon(async () => {
    const { left, sampleRate, rms } = await listen(page, 0.15);
    return rms > 0.001 ? Math.round(12 * Math.log2(frequencyOf(left, sampleRate) / 440)) + 0 : "silence";
  });

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Searches the list that is opening, and takes its first item. */
export async function pick(page: Page, words: string) {
  await page.getByRole("searchbox").fill(words);
  await page.keyboard.press("Enter");
}

export async function command(page: Page, words: string) {
  await page.keyboard.press("Control+k");
  await pick(page, words);
}

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });

export const unit = (page: Page, name: string) => page.getByRole("listitem", { name, exact: true });

export const unitNames = (page: Page) => soon(() => page.locator(".unit b").allTextContents());

/** The first rows of the first track. */
export const firstNotes = (page: Page, rows: number) =>
  soon(async () => (await page.locator('.notes [aria-colindex="2"]').allTextContents()).slice(0, rows));

export async function downloaded(page: Page, action: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path());
}

/** Another tab of the same browser, with the same storage. */
export async function anotherTab(page: Page, url: string) {
  const [tab] = await Promise.all([
    page.context().waitForEvent("page"),
    page.evaluate((address) => void open(address, "_blank", "noopener"), url),
  ]);
  await tab.getByRole("grid", { name: "Notes" }).waitFor();
  return tab;
}
