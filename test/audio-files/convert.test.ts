import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeAudio } from "timbrel/audio";
import { readSong } from "timbrel/song";
import { describe, expect, it } from "vitest";
import { scratchFolder, timbrel } from "../support/command.ts";
import { decode, differenceDb, floatsOf, glide, largestDifference, roundedTo, streamOf } from "./support.ts";

const CEOL = "3,0,0,0,120,16,4,1,0,0,0,128,0,256,1,0,0,0,0,1,69,4,0,0,0,1,0,1,0,-1,-1,-1,-1,-1,-1,-1,";

function folderWith(files: Record<string, Uint8Array | string>) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return {
    convert: (line: string, input?: Uint8Array) => timbrel(["convert", ...line.split(" ")], { cwd, input }),
    read: (name: string) => readFileSync(join(cwd, name)),
    list: () => readdirSync(cwd).sort(),
  };
}

describe("timbrel convert", () => {
  const samples = roundedTo(24, glide(20_000));
  const wav = () => encodeAudio(streamOf(samples), { type: "wav", sampleFormat: "s24" });

  it("keeps the depth and every sample, by content, through files and pipes", async () => {
    const { convert, read } = folderWith({ "in.mp3": await wav() });
    expect(convert("in.mp3 -o OUT.FLAC")).toMatchObject({ status: 0, stderr: "" });
    expect(convert("OUT.FLAC -o -").bytes.equals(await wav())).toBe(true);
    expect(largestDifference(floatsOf(convert("- -o - --type raw", read("OUT.FLAC")).bytes), samples)).toBe(0);
  });

  it("resamples and reduces the depth, in place", async () => {
    const { convert, read } = folderWith({ "a.wav": await wav() });
    convert("a.wav -o a.wav --rate 22050 --format s16");
    const result = await decode(read("a.wav"));
    expect(result).toMatchObject({ sampleRate: 22050, sampleFormat: "s16", frames: 10_000 });
    const middle = (all: Float32Array) => all.subarray(1000, -1000);
    expect(differenceDb(middle(result.samples), middle(glide(10_000, 22050)))).toBeLessThan(-85);
  });

  it("fits surround at 96 kHz into MP3, and says so", async () => {
    const { convert, read } = folderWith({
      "a.wav": await encodeAudio(streamOf(glide(9600, 96000, 6), 96000, 6), { type: "wav" }),
    });
    expect(convert("a.wav -o a.mp3").stderr).toMatch(/resampled to 48000 Hz\n.*mixed down to stereo\n$/);
    expect(await decode(read("a.mp3"))).toMatchObject({ sampleRate: 48000, channels: 2, frames: 4800 });
  });

  it("warns of a cut and of clipping", async () => {
    const loud = await encodeAudio(streamOf(samples.map((sample) => 2 * sample)), { type: "wav" });
    const { convert } = folderWith({ "a.wav": loud.subarray(0, 80_058) });
    const { status, stderr } = convert("a.wav -o a.flac");
    expect(status).toBe(0);
    expect(stderr).toMatch(/^warning: a.wav: the file is cut off after 0.227 s of 0.454 s\n.*samples were clipped/);
  });

  it("leaves the output as it was when the input is damaged", async () => {
    const flac = await encodeAudio(streamOf(samples), { type: "flac" });
    const { convert, read, list } = folderWith({ "a.flac": flac.fill(7, 5000, 5010), "b.wav": "old" });
    expect(convert("a.flac -o b.wav")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: a.flac: .*damaged at/),
    });
    expect(String(read("b.wav"))).toBe("old");
    expect(list()).toEqual(["a.flac", "b.wav"]);
  });

  it("takes Bosca Ceoil to a song, to JSON, to MIDI and back", () => {
    const { convert, read } = folderWith({ "a.txt": CEOL });
    expect(convert("a.txt -o a.yml").stderr).toContain("warning: a.txt: the voices of Bosca Ceoil");
    convert("a.yml -o a.json");
    convert("a.json -o a.mid");
    const song = readSong(convert("a.mid -o -").stdout);
    expect(song.patch[0].name).toBe("Piano");
    expect(song.score.tracks).toEqual(readSong(read("a.yml")).score.tracks);
  });

  it.each([
    ["missing.wav -o b.wav", 1, "cannot read missing.wav: there is no such file"],
    ["text.wav -o b.wav", 1, "text.wav: not an audio file"],
    ["a.wav -o b.aac", 2, "cannot tell what to write"],
    ["a.wav -o b.yml", 2, "holds sound, not notes"],
    ["a.wav -o b.mp3 --format s16", 2, "--format is for wav, raw, flac, not mp3"],
    ["a.wav -o b.wav --rate 44.1", 2, "whole number"],
    ["a.yml -o b.wav", 2, "timbrel render"],
  ])("refuses %s", async (line, status, message) => {
    const { convert, list } = folderWith({ "a.wav": await wav(), "a.yml": "bpm: 1", "text.wav": "hello" });
    expect(convert(line)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(list()).toHaveLength(3);
  });
});
