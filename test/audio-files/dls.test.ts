import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readDlsBank, readRiff, readRiffInfo, sampleOscillator } from "timbrel/audio";
import { createUnit } from "timbrel/song";
import { renderSong } from "timbrel/synth";
import { describe, expect, it } from "vitest";
import { scratchFolder, timbrel } from "../support/command.ts";
import { describeWith, sharedPath } from "../support/needs.ts";
import { buildBank } from "./banks.ts";
import { chunk, drain } from "./support.ts";

describeWith(["../shared"], "the reference banks", () => {
  const { files } = JSON.parse(readFileSync(sharedPath("reference/audio/dls/expected.json"), "utf8"));
  const playbackOf = (sample) => {
    if (!sample) return undefined;
    const { type, ...loop } = sample.loop ?? {};
    return { ...sample, loop: sample.loop ? { ...loop, untilRelease: type === 1 } : undefined };
  };

  it.each(files)("$file gives its recorded values", ({ file, name, instruments, waves }) => {
    const bank = readDlsBank(readFileSync(sharedPath("reference/audio/dls", file)));
    expect(bank.name).toBe(name);
    expect(bank.instruments).toEqual(
      instruments.map(({ drum, regions, ...rest }) => ({
        ...rest,
        isDrumKit: drum,
        regions: regions.map(({ keys, velocities, keyGroup, wave, sample }) => ({
          keys,
          velocities,
          keyGroup,
          sample: wave,
          playback: playbackOf(sample),
        })),
      })),
    );
    expect(bank.samples).toEqual(
      waves.map(({ name, rate, channels, bits, frames, dataOffset, sample }) => ({
        name,
        sampleRate: rate,
        channels,
        bits,
        frames,
        isInteger: true,
        offset: dataOffset,
        playback: playbackOf(sample),
      })),
    );
  });
});

describe("a bank", () => {
  const bytes = buildBank();

  it("reaches its samples through the cues", () => {
    expect(readDlsBank(bytes)).toMatchObject({
      instruments: [
        { name: "Flute", bankMsb: 1, bankLsb: 2, program: 73, isDrumKit: false, regions: [{ sample: 1, keyGroup: 3 }] },
        { name: "Kit", isDrumKit: true, regions: [{ sample: 0, playback: { rootKey: 40 } }] },
      ],
      samples: [
        { name: "Tick é", frames: 5 },
        { name: "Tone", frames: 300 },
      ],
    });
  });

  it("gives an oscillator that plays a sample in tune, round its loop", () => {
    const { parameters, warnings } = sampleOscillator(readDlsBank(bytes), "TONE");
    expect(warnings).toEqual([]);
    const song = {
      bpm: 60,
      rowsPerBeat: 1,
      score: { rowsPerPattern: 1, length: 1, tracks: [{ numVoices: 1, order: [0], patterns: [[81]] }] },
      patch: [
        { numVoices: 1, units: [{ type: "oscillator", parameters }, createUnit("out", { stereo: 0, gain: 128 })] },
      ],
    };
    const samples = new Int16Array(new Uint8Array(bytes).buffer);
    const left = drain(renderSong(song, { samples })).filter((_, i) => i % 2 === 0);
    const rises = [...left.keys()].filter((i) => left[i - 1] <= 0 && left[i] > 0);
    expect((44100 * (rises.length - 1)) / (rises.at(-1) - rises[0])).toBeCloseTo(440, 0);
    expect(Math.max(...left.subarray(-200))).toBeCloseTo(20000 / 32767, 2);
  });

  it("says why a sample cannot be played", () => {
    const bank = readDlsBank(bytes);
    expect(() => sampleOscillator(bank, 0)).toThrow("reads only mono 16-bit");
    expect(() => sampleOscillator(bank, 2)).toThrow("no sample 2");
    expect(() => sampleOscillator(bank, "tones")).toThrow('no sample named "tones"; it has "Tone"');
    bank.samples[1] = { ...bank.samples[1], frames: 70_000, playback: undefined };
    expect(sampleOscillator(bank, 1)).toMatchObject({
      parameters: { transpose: 64, loopstart: 65535, looplength: 1 },
      warnings: [expect.stringContaining("70000 frames")],
    });
  });

  it("is listed by the command", () => {
    const path = join(scratchFolder(), "tiny.dls");
    writeFileSync(path, bytes);
    const { stdout } = timbrel(["bank", path]);
    expect(stdout).toMatch(/^Tiny\?\[2J\n/);
    expect(stdout).toMatch(/melodic +1:2 +73 +Flute \(Tone\)/);
    expect(stdout).toMatch(/1 +22050 +16 +1 +300 +69 +100\+200 +Tone/);
    expect(timbrel(["bank", path, "tone"]).stdout).toMatch(
      /^- type: oscillator\n.*transpose: 55, .*looplength: 200}\n$/,
    );
    expect(JSON.parse(timbrel(["bank", "-", "--json"], { input: bytes }).stdout).samples).toHaveLength(2);
    writeFileSync(path, bytes.subarray(0, 500));
    expect(timbrel(["bank", path])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("tiny.dls: the file is cut off"),
    });
  });
});

describe("RIFF", () => {
  it("is a tree of chunks, with pad bytes and texts", () => {
    const bytes = chunk("RIFF", "TEST", chunk("odd ", "abc"), chunk("LIST", "INFO", chunk("IART", "Zoë\0")));
    const root = readRiff(bytes);
    expect(root).toMatchObject({
      type: "TEST",
      children: [
        { id: "odd ", offset: 20, size: 3 },
        { id: "LIST", type: "INFO", offset: 32 },
      ],
    });
    expect(readRiffInfo(bytes, root)).toEqual({ IART: "Zoë" });
  });

  it("refuses lists nested without end", () => {
    let nested = chunk("leaf");
    for (let depth = 0; depth < 40; depth++) nested = chunk("LIST", "deep", nested);
    expect(() => readRiff(chunk("RIFF", "TEST", nested))).toThrow("nested more than 32 deep");
  });
});
