import { expect, it } from "vitest";
import { describeWith } from "../support/needs.ts";
import { listen, useStudio } from "./support.ts";

describeWith(["chromium"], "the studio", () => {
  const studio = useStudio();

  it("plays the demo on Space", async () => {
    const page = await studio.open();
    await page.keyboard.press("Space");
    await expect.poll(async () => (await listen(page, 0.3)).rms, { timeout: 20_000 }).toBeGreaterThan(0.005);
  });
});
