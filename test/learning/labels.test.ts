import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { recordingStream } from "../../src/audio/reading.ts";
import { learnLabels, readLabelModel, SoundEnvironment } from "../../src/match/learning/index.ts";
import { BackpropNetwork, Random } from "../../src/neural/index.ts";
import { writeAudioFile } from "../../src/node/audio-files/index.ts";
import { scratchFolder, timbrel } from "../support/command.ts";
import { damaged } from "../support/damage.ts";
import { describeWith, sharedPath } from "../support/needs.ts";

const WAVES = {
  hiss: (_, __, random) => random.around(1),
  rise: (time, hertz) => Math.sin(2 * Math.PI * hertz * (time + 6 * time * time)),
  "très bas": (time, hertz) => Math.sin(0.5 * Math.PI * hertz * time),
};

function take(label, seed, { sampleRate = 16_000, gain = 0.5, lead = 0 } = {}) {
  const random = new Random(seed);
  const [hertz, seconds] = [500 + random.around(80), 0.3 + random.around(0.08)];
  const samples = Float32Array.from({ length: (lead + seconds) * sampleRate }, (_, at) => {
    const time = at / sampleRate - lead;
    return time < 0 ? 0 : gain * Math.sin((Math.PI * time) / seconds) * WAVES[label](time, hertz, random);
  });
  return { sampleRate, channels: 1, samples };
}

describe("timbrel learn and label", () => {
  let folder: string;
  let learned: ReturnType<typeof timbrel>;
  const run = (...args) => timbrel(args, { cwd: folder });

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "timbrel-"));
    for (const label of Object.keys(WAVES)) {
      mkdirSync(join(folder, "sounds", label, "more"), { recursive: true });
      for (const [seed, name] of ["a.wav", "b.WAV", "c.flac", "more/d.wav", "more/e.wav"].entries()) {
        await writeAudioFile(join(folder, "sounds", label, name), recordingStream(take(label, seed)));
      }
      const other = take(label, 9, { sampleRate: 44_100, gain: 0.02, lead: 1 });
      await writeAudioFile(join(folder, `${label}.wav`), recordingStream(other));
    }
    mkdirSync(join(folder, "sounds/notes"));
    writeFileSync(join(folder, "sounds/notes/read me.txt"), "words");
    writeFileSync(join(folder, "sounds/hiss/.DS_Store"), "clutter");
    symlinkSync("..", join(folder, "sounds/hiss/more/loop"));
    await writeAudioFile(join(folder, "sounds/rise/silent.wav"), recordingStream(take("rise", 1, { gain: 0 })));
    learned = run("learn", "sounds", "-o", "model.json");
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it("learn reports its accuracy, and names what it skipped", () => {
    expect([learned.status, learned.stdout]).toEqual([
      0,
      "learned 3 labels from 15 sounds\nheld-out accuracy: 100.0% (3 of 3)\n",
    ]);
    expect(learned.stderr.trim().split("\n")).toEqual([
      expect.stringMatching(/^skipped sounds.notes.read me.txt: \w/),
      expect.stringMatching(/^skipped sounds.rise.silent.wav: it is silent$/),
      "left out the label notes: none of its files could be heard",
    ]);
    expect(JSON.parse(readFileSync(join(folder, "model.json"), "utf8"))).toMatchObject({
      version: 1,
      analysis: { sampleRate: 16_000 },
    });
  });

  it("label knows new takes at another rate and level, and goes on past a bad file", () => {
    const { status, stdout, stderr } = run("label", "model.json", "hiss.wav", "gone.wav", "rise.wav", "très bas.wav");
    expect([status, stdout]).toEqual([1, "hiss.wav\thiss\nrise.wav\trise\ntrès bas.wav\ttrès bas\n"]);
    expect(stderr).toMatch(/^skipped gone.wav: [^:]*\n$/);
    const json = run("label", "--json", "model.json", "rise.wav");
    expect([json.status, JSON.parse(json.stdout).probabilities.rise > 0.6]).toEqual([0, true]);
  });

  it.each([
    [["learn", "nowhere", "-o", "new.json"], 1, "nowhere: there is no such folder"],
    [["learn", "sounds/hiss/more/loop/more/loop", "-o", "new.json"], 1, 'only "more" has any'],
    [["learn", "sounds/notes", "-o", "new.json"], 1, "a subfolder for each label"],
    [["learn", "sounds", "-o", "new.json", "--hold-out", "100"], 2, "from 0 to 90"],
    [["learn", "sounds", "-o", "sounds/hiss/a.wav"], 2, "among the files to learn from"],
    [["label", "hiss.wav", "model.json"], 1, "hiss.wav: it is not a model"],
  ])("%j is refused", (args, status, message) => {
    expect(run(...args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
    expect(existsSync(join(folder, "new.json"))).toBe(false);
  });

  it("a model file reads back exactly, however it was saved, and says what is wrong with it", () => {
    const text = readFileSync(join(folder, "model.json"), "utf8");
    expect(readLabelModel(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")).write()).toBe(text);
    expect(() => readLabelModel(text.replace('"version": 1', '"version": 2'))).toThrow("version 2");
    expect(() => readLabelModel(text.replace('"slices":10', '"slices":9'))).toThrow('"means" has 237 numbers, not 223');
    expect(() => readLabelModel(text.slice(0, 9000), { source: "m" })).toThrow(/^m: line 8, column \d+: /);
    const property = fc.property(damaged(Buffer.from(text.slice(0, 300))), (head) => {
      try {
        readLabelModel(Buffer.concat([head, Buffer.from(text.slice(300, 9000))]));
      } catch (error) {
        return /^line \d|not a model/.test(error.message);
      }
      return false;
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("learnLabels", () => {
  it("reports rising progress, and stops when told to", async () => {
    const sounds = ["hiss", "rise"].map((label) => ({ label, open: () => recordingStream(take(label, 1)) }));
    const [stop, shares] = [new AbortController(), []];
    const onProgress = (done) => shares.push(done) > 9 && stop.abort(new Error("enough"));
    await expect(learnLabels(sounds, { signal: stop.signal, onProgress })).rejects.toThrow("enough");
    expect([shares.length, shares]).toEqual([10, [...new Set(shares)].sort((a, b) => a - b)]);
  });
});

describe("a sound environment", () => {
  const sounds = Object.keys(WAVES).map((label) => ({
    name: label,
    label,
    signal: take(label, 1).samples.slice(0, 3500),
  }));

  it("steps through the segments of each sound, as hearing gives them", () => {
    const environment = new SoundEnvironment(sounds, { sampleRate: 16_000, sequential: true });
    const steps = Array.from(
      { length: 7 },
      () => environment.step() && Object.values(environment.counters.statistics()).join(""),
    );
    expect(steps).toEqual(["0000", "0001", "0010", "0011", "0020", "0021", "0100"]);
    environment.step();
    expect(environment.state("Mel")).toEqual(environment.hearing.segment(sounds[0].signal, 1).mel);
    expect([environment.state("Kwta").shape, environment.state("Label").data]).toEqual([
      environment.states[1].shape,
      [1, 0, 0],
    ]);
    expect(() => new SoundEnvironment([], { sampleRate: 16_000 })).toThrow("has no sounds");
  });

  it("teaches a network", () => {
    const environment = new SoundEnvironment(sounds, { sampleRate: 16_000, stages: ["Mel"] });
    const network = new BackpropNetwork();
    for (const { name, shape } of environment.states)
      network.addLayer(name, shape, { type: name === "Label" ? "Target" : "Input" });
    network.connect("Mel", "Label");
    network.build();
    const chances = Array.from({ length: 120 }, () => {
      environment.step();
      network.run(network.inputsFrom(environment));
      return network.layer("Label").value("Act", environment.labels.indexOf(environment.soundName.current));
    });
    expect(Math.min(...chances.slice(0, 6))).toBeLessThan(0.5);
    expect(Math.min(...chances.slice(-6))).toBeGreaterThan(0.9);
  });
});

describeWith(["../shared", "tar"], "spoken digits", () => {
  it("are labelled rightly 92 times in 100", () => {
    const cwd = scratchFolder();
    execFileSync("tar", ["xzf", sharedPath("reference/digits/digits.tar.gz")], { cwd });
    expect(timbrel(["learn", "train", "-o", "digits.json", "--hold-out", "0"], { cwd }).status).toBe(0);
    const files = readdirSync(join(cwd, "test"), { recursive: true }).filter((name) => name.endsWith(".wav"));
    const lines = timbrel(["label", "../digits.json", ...files], { cwd: join(cwd, "test") })
      .stdout.trim()
      .split("\n");
    const right = lines.map((line) => line.split("\t")).filter(([path, label]) => label === basename(dirname(path)));
    expect(lines).toHaveLength(300);
    expect(right.length / lines.length).toBeGreaterThanOrEqual(0.92);
  });
});
