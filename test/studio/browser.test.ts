import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Download } from "playwright-core";
import { openAudio, readAll } from "timbrel/audio";
import { exportMidi, readSong, writeInstrument, writeSong } from "timbrel/song";
import { expect, it } from "vitest";
import { buildBank } from "../audio-files/banks.ts";
import { runJs, runWasm } from "../export/players.ts";
import { scratchFolder } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { frequencyOf, sine, toneSong } from "./rig.ts";
import { anotherTab, button, command, firstNotes, pick, pitch, press, soon, unit, unitNames } from "./steps.ts";
import { dropFile, listen, startStudio, useStudio } from "./support.ts";

/** A browser that keeps to its device's rate, in a tab that is hidden: no frames are drawn, and timers crawl. */
const HIDDEN_AT_48_KHZ = `
  window.AudioContext = class extends AudioContext { constructor() { super({ sampleRate: 48000 }); } };
  window.hide = () => { window.requestAnimationFrame = window.setTimeout = window.setInterval = () => 0; };`;

const MIDI_KEYBOARD = `
  window.midiInput = { name: "Test keys" };
  navigator.requestMIDIAccess = async () => ({ inputs: new Map([["1", midiInput]]) });`;

describeWith(["chromium"], "the studio in a browser", () => {
  const studio = useStudio();

  async function openWith(song = toneSong(), script = "") {
    const file = join(scratchFolder(), "tone.yml");
    writeFileSync(file, writeSong(song));
    const url = await startStudio(file);
    const page = await studio.open({ url, script });
    await page.getByRole("grid", { name: "Notes" }).waitFor();
    return { page, url, saved: () => readSong(readFileSync(file)).score.tracks[0].patterns[0].slice(0, 2) };
  }

  it("keeps pitch and tempo at 48 kHz, with the page's timers stopped", async () => {
    const song = toneSong();
    song.score.tracks[0] = { numVoices: 1, order: [0, 0, 0, 0], patterns: [Array(4).fill([81, 1, 0, 1]).flat()] };
    const { page } = await openWith(song, HIDDEN_AT_48_KHZ);
    await press(page, "Control+l", "Space");
    await soon(async () => (await listen(page, 0.3)).rms).toBeGreaterThan(0.01);
    await page.evaluate("hide()");
    const { left, sampleRate } = await listen(page, 1.6);
    const loud = [...left.keys()].filter((at) => Math.abs(left[at]) > 0.05);
    const [first, second] = loud.filter((at, index) => at - loud[index - 1] > 4800);
    const rising = [...left.keys()].filter(
      (at) => at > first && at < first + 9600 && left[at - 1] < 0 && left[at] >= 0,
    );
    expect(sampleRate).toBe(48000);
    expect((second - first) / sampleRate).toBeCloseTo(0.5, 3);
    expect(((rising.length - 1) * sampleRate) / (rising.at(-1)! - rising[0])).toBeCloseTo(440, 0);
  });

  it("saves to its file, keeps two tabs apart, and survives a crash", async () => {
    const { page, url, saved } = await openWith();
    const other = await anotherTab(page, url);
    await press(other, "x");
    await press(page, "z", "Control+s");
    await soon(saved).toEqual([72, 1]);
    await press(other, "Control+s");
    await other.getByText("tone.yml has been changed").waitFor();
    await other.reload();
    await firstNotes(other, 1).toEqual(["D-4"]);
    expect(saved()).toEqual([72, 1]);

    await press(page, "c");
    await soon(() => page.evaluate(() => JSON.stringify(localStorage))).toContain("[72,76,");
    const session = await page.context().newCDPSession(page);
    await Promise.all([page.waitForEvent("crash"), void session.send("Page.crash").catch(() => {})]);
    const next = await anotherTab(other, url);
    await firstNotes(next, 2).toEqual(["C-4", "E-4"]);
    await press(next, "Control+s");
    await soon(saved).toEqual([72, 76]);
  });

  it("opens what is dropped, leaves the song alone for a bad file, and keeps names as text", async () => {
    const { page, saved } = await openWith();
    const instruments = () => soon(() => page.locator(".instrument-list [data-instrument]").allTextContents());
    await dropFile(page, ".notes", "bad.yml", "bpm: 100\nscore: [\n");
    expect(await page.getByRole("alert").textContent()).toMatch(/^bad\.yml:\d/);
    await firstNotes(page, 1).toEqual(["A-4"]);

    const markup = "<b id=injected>bold</b>";
    const marked = {
      ...sine(markup),
      comment: markup,
      units: sine().units.map((each) => ({ ...each, comment: markup })),
    };
    await dropFile(page, ".notes", "one.yml", writeInstrument(marked));
    await instruments().toEqual(["Sine", markup]);
    expect(await page.locator("#injected").count()).toBe(0);
    await dropFile(page, ".instrument-list [data-instrument]", "two.yml", writeInstrument(sine("Second")));
    await instruments().toEqual(["Second", markup]);

    await dropFile(page, ".notes", "TUNE.MID", exportMidi(toneSong()).bytes);
    await soon(() => page.getByLabel("Name of the song").inputValue()).toBe("TUNE");
    await Promise.all([page.waitForEvent("download"), press(page, "Control+s")]);
    expect(saved()).toEqual([81, 1]);
    await press(page, "Control+z");
    await instruments().toEqual(["Second", markup]);
  });

  it("plays a sample that is picked by name, and a MIDI keyboard", async () => {
    const { page } = await openWith(toneSong(), MIDI_KEYBOARD);
    await dropFile(page, ".notes", "bank.dls", buildBank());
    await page.getByText("Loaded bank.dls").waitFor();
    await unit(page, "2 oscillator").getByLabel("type").selectOption("sample");
    await page.getByTitle("Choose a sample").click();
    await pick(page, "tone");
    await command(page, "connect midi");
    await page.getByText("Listening to Test keys").waitFor();

    await page.reload();
    await button(page, "Tone").waitFor();
    await press(page, "ArrowDown");
    await page.evaluate("midiInput.onmidimessage({ data: [0x90, 76, 100] })");
    await firstNotes(page, 2).toEqual(["A-4", "E-5"]);
    await pitch(page).toBe(7);
  });

  it("exports players and audio that play the song", async () => {
    const { page } = await openWith();
    const downloads = new Map<string, Download>();
    page.on("download", (download) => downloads.set(download.suggestedFilename(), download));
    const exported = async (name: string, extension: string) => {
      await button(page, name).click();
      await soon(() => downloads.has(`tone${extension}`)).toBe(true);
      return readFileSync(await downloads.get(`tone${extension}`)!.path());
    };
    await press(page, "Control+e");
    const pitchOf = (stereo: Float32Array) =>
      frequencyOf(stereo.subarray(44100, 88200).filter((_, at) => at % 2 === 0));
    expect(
      pitchOf(runWasm(Uint8Array.from(await exported("WebAssembly", ".wasm"))).samples as Float32Array),
    ).toBeCloseTo(440, 0);
    expect(pitchOf((await runJs(String(await exported("JavaScript", ".js")))).samples)).toBeCloseTo(440, 0);
    expect(String(await exported("HTML", ".html"))).toMatch(/<script/);
    for (const name of ["FLAC", "MP3", "Ogg"]) {
      const { samples } = await readAll(await openAudio(await exported(name, `.${name.toLowerCase()}`)));
      expect(pitchOf(samples)).toBeCloseTo(440, 0);
    }
  });

  it("works by mouse alone", async () => {
    const { page } = await openWith();
    const cell = (row: number) => page.locator('.notes [aria-colindex="2"]').nth(row);
    await cell(1).click();
    await page.getByRole("group", { name: "Piano" }).getByRole("button", { name: "C-5" }).click();
    await cell(0).dragTo(cell(1));
    await cell(1).click({ button: "right" });
    await page.getByRole("menuitem", { name: "Transpose an octave down" }).click();
    await firstNotes(page, 2).toEqual(["A-3", "C-4"]);
    await button(page, "Hex").click();
    await cell(2).click();
    for (const name of "7F") await page.getByRole("group", { name: "Digits" }).getByRole("button", { name }).click();
    await firstNotes(page, 3).toEqual(["45", "48", "7F"]);

    await unit(page, "2 oscillator").locator("b").dragTo(unit(page, "1 envelope").locator("b"));
    await unitNames(page).toEqual(["oscillator", "envelope", "mulp", "pan", "out"]);
    await button(page, "Unit").click();
    await page.getByRole("option", { name: /^send/ }).click();
    await button(page, "Cancel").click();
    await button(page, "Aim at a knob").dragTo(page.getByRole("slider", { name: "panning" }));
    await button(page, "pan panning").waitFor();
  });

  it("remembers keys, the theme and the user's presets, and labels every control", async () => {
    const { page } = await openWith();
    await press(page, "Control+k");
    await page.getByRole("searchbox").fill("light and dark");
    await press(page, "F2", "g", "Escape", "g");
    await command(page, "keep among");
    await page.reload();
    await firstNotes(page, 1).toEqual(["A-4"]);
    expect(await page.evaluate("getComputedStyle(document.body).colorScheme")).toBe("light");
    await press(page, "Alt+i");
    await pick(page, "mine");
    await soon(() => page.locator(".track-name").allTextContents()).toEqual(["Sine", "Sine"]);

    await page.getByRole("button", { name: "Presets" }).focus();
    await press(page, "Space");
    await pitch(page).toBe(0);
    expect(await page.getByRole("dialog").count()).toBe(0);
    const tree = await page.locator("body").ariaSnapshot();
    expect(tree).toContain('slider "attack"');
    expect(tree.match(/- '?(button|slider|textbox|spinbutton|combobox|img|grid)\b(?! ").*/g)).toBeNull();
  });
});
