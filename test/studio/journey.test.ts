import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readSong } from "timbrel/song";
import { expect, it } from "vitest";
import { scratchFolder, timbrel } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { rmsOf } from "./rig.ts";
import { button, downloaded, firstNotes, loudness, pick, pitch, press, soon, unit, unitNames } from "./steps.ts";
import { listen, useStudio } from "./support.ts";

describeWith(["chromium"], "a new user", () => {
  const studio = useStudio();

  it("writes, shares and exports a song, on a static host", async () => {
    const page = await studio.open();
    const requests: string[] = [];
    page.on("request", (request) => requests.push(request.url()));

    // The demo is there, and Space plays it.
    await page.getByRole("grid", { name: "Notes" }).waitFor();
    expect(await page.getByLabel("Name of the song").inputValue()).toBe("Slack Water");
    await press(page, "Space");
    await loudness(page).toBeGreaterThan(0.005);
    await soon(async () => Number(await page.getByLabel("LUFS 3 s").textContent())).toBeLessThan(-5);

    // A song of their own, with a preset that is heard before it is taken.
    await button(page, "File").click();
    await page.getByRole("menuitem", { name: "New song" }).click();
    await loudness(page).toBe(0);
    await button(page, "Presets").click();
    await page.getByRole("searchbox").fill("chip sine");
    await page.getByRole("listbox").getByRole("option").first().click();
    await loudness(page).toBeGreaterThan(0.005);
    await press(page, "Enter");
    await soon(() => page.getByLabel("Name of the instrument").inputValue()).toBe("Chip sine");

    // Notes sound as they are typed, and then in the loop.
    await page.keyboard.down("n");
    await pitch(page).toBe(0);
    await page.keyboard.up("n");
    await press(page, "y");
    await firstNotes(page, 3).toEqual(["A-4", "A-5", "···"]);
    await press(page, "Control+l", "Space");
    await pitch(page).toBe(12);

    // A knob is dragged, and then given a value in its own unit.
    const transpose = page.getByRole("slider", { name: "transpose" }).first();
    const box = (await transpose.boundingBox())!;
    await page.mouse.move(box.x + 10, box.y + 15);
    await page.mouse.down();
    await page.mouse.move(box.x + 10, box.y + 15 + 11, { steps: 3 });
    await page.mouse.up();
    expect(await transpose.getAttribute("aria-valuetext")).toBe("-7 st");
    await pitch(page).toBe(5);
    await press(page, "Enter");
    await page.getByLabel("transpose, typed").fill("-5");
    await press(page, "Enter");
    await pitch(page).toBe(7);

    const size = async () => Number.parseInt((await page.getByLabel("Player, wasm").textContent())!, 10);
    await soon(() => page.locator(".size").getAttribute("aria-busy")).toBe("false");
    const plainSize = await size();
    expect(plainSize).toBeGreaterThan(500);

    // A constant on its own breaks the patch. The fault is shown, and the last good one plays on.
    const before = await page.locator(".unit b").allTextContents();
    await page.locator(".unit b").first().click();
    await press(page, "Shift+Enter");
    await pick(page, "loadval");
    expect(await unit(page, "1 loadval").textContent()).toContain("the stack must end empty");
    await pitch(page).toBe(7);

    // A send takes it to the pitch: 1/8 × 1/2 of the knob's 128 semitones is 8.
    await press(page, "Tab", "Shift+ArrowRight");
    await button(page, "Unit").click();
    await pick(page, "send");
    await transpose.click();
    await soon(() => unit(page, "2 send").textContent()).toContain("oscillator transpose");
    expect([await page.locator(".wire").count(), await page.locator(".problem").count()]).toEqual([1, 0]);
    await pitch(page).toBe(15);
    await soon(size).toBeGreaterThan(plainSize + 20);

    await press(page, "Control+z", "Control+z", "Control+z", "Control+z");
    await unitNames(page).toEqual(before);
    await pitch(page).toBe(7);
    await press(page, "Control+y", "Control+y", "Control+y", "Control+y");

    // Nothing was saved, and all is there after a reload.
    await page.reload();
    await firstNotes(page, 2).toEqual(["A-4", "A-5"]);
    await unitNames(page).toEqual(["loadval", "send", ...before]);
    await button(page, "File").click();
    await page.getByRole("menuitem", { name: "Copy a link" }).click();
    await page.getByText("Copied a link").waitFor();
    const link = await page.evaluate(() => navigator.clipboard.readText());
    const yaml = await downloaded(page, () => press(page, "Control+s"));
    expect(readSong(yaml).score.tracks[0].patterns[0].slice(0, 3)).toEqual([81, 93, 1]);
    expect(requests.filter((url) => !url.replace(/^blob:/, "").startsWith(new URL(link).origin))).toEqual([]);

    // Someone else follows the link, hears the same, and exports it.
    const friend = await studio.open({ url: link });
    await firstNotes(friend, 2).toEqual(["A-4", "A-5"]);
    await button(friend, "Play").click();
    await pitch(friend).toBe(15);
    await press(friend, "Space");
    await soon(async () => (await listen(friend, 0.15)).rms).toBeLessThan(0.001);
    await press(friend, "Control+e");
    const wav = await downloaded(friend, () => button(friend, "WAV").click());

    const cwd = scratchFolder();
    writeFileSync(join(cwd, "saved.yml"), yaml);
    expect(timbrel(["render", "saved.yml", "-o", "rendered.wav"], { cwd }).status).toBe(0);
    expect(wav.equals(readFileSync(join(cwd, "rendered.wav")))).toBe(true);
    expect(rmsOf(new Float32Array(Uint8Array.from(wav.subarray(-400_000)).buffer))).toBeGreaterThan(0.01);
  });
});
