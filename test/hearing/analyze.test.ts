import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { expect, it } from "vitest";
import { encodeAudio, fromSamples } from "../../src/audio/index.ts";
import { deltas, Hearing, MelSpectrogram, mfcc, powerToDecibels } from "../../src/hearing/index.ts";
import { scratchFolder, timbrel } from "../support/command.ts";
import { plucked, sampled } from "./support.ts";

const RATE = 16_000;
/** The second note is the louder, so the floor of the first frames depends on the last. */
const NOTES = sampled(1.3, (time) => 0.2 * plucked(220, 9)(time - 0.1) + plucked(330, 9)(time - 0.8), RATE);

async function setUp(samples = NOTES, channels = 1) {
  const cwd = scratchFolder();
  const wav = await encodeAudio(fromSamples(samples, { sampleRate: RATE, channels }).stream(), { type: "wav" });
  writeFileSync(join(cwd, "in.wav"), wav);
  const run = (line: string) => timbrel(["analyze", "in.wav", ...line.split(" ")], { cwd });
  return { cwd, wav, run, read: (name: string) => readFileSync(join(cwd, name)) };
}

function readNpy(bytes: Buffer) {
  expect(bytes.toString("latin1", 0, 8)).toBe("\x93NUMPY\x01\x00");
  const start = 10 + bytes.readUInt16LE(8);
  const header = bytes.toString("latin1", 10, start);
  expect([start % 64, header.at(-1)]).toEqual([0, "\n"]);
  const shape = /^\{'descr': '<f4', 'fortran_order': False, 'shape': \((.*)\), \}/
    .exec(header)[1]
    .split(",")
    .map(Number);
  return { shape, data: new Float32Array(Uint8Array.from(bytes.subarray(start)).buffer) };
}

const csvRows = (text: string) =>
  text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
const byFrames = ({ shape, data }) =>
  Array.from({ length: shape[1] }, (_, t) => [...data].filter((_, at) => at % shape[1] === t));

function expectClose(actual: number[], expected: number[]) {
  expect(actual.length).toBe(expected.length);
  expect(expected.findIndex((value, at) => !(Math.abs(actual[at] - value) <= 1e-6 * (1 + Math.abs(value))))).toBe(-1);
}

it("writes the library's numbers as .npy, .csv and .json, from a file or a pipe", async () => {
  const { run, read, wav } = await setUp();
  const mel = powerToDecibels(new MelSpectrogram(RATE, { size: 400, step: 160, bands: 40 }).analyze(NOTES));
  const cepstra = mfcc(mel, 13);
  const flags = "--window 25 --step 10 --bands 40 --coefficients 13";

  expect(run(`-o out.NPY ${flags}`).stderr).toBe("out.NPY: 131 frames of mel [40]\n");
  expect(readNpy(read("out.NPY")).shape).toEqual([131, 40]);
  expectClose([...readNpy(read("out.NPY")).data], byFrames(mel).flat());

  const { stdout } = timbrel(["analyze", "-", "-o", "-", "--features", "deltas,mfcc", ...flags.split(" ")], {
    input: wav,
  });
  expect(stdout).toMatch(/^seconds,deltas_0,.*,deltas_12,mfcc_0,.*,mfcc_12\n0,/);
  const [slopes, coefficients] = [deltas(cepstra), cepstra].map(byFrames);
  expectClose(
    csvRows(stdout).flat(),
    slopes.flatMap((each, t) => [t / 100, ...each, ...coefficients[t]]),
  );

  run(`-o out.json --features pitch,mfcc ${flags}`);
  const { features, rows, sampleRate } = JSON.parse(String(read("out.json")));
  expect([sampleRate, features.mfcc.shape, features.pitch.labels]).toEqual([RATE, [13], ["hertz", "clarity"]]);
  expectClose(
    rows.flatMap((row) => row.mfcc),
    coefficients.flat(),
  );
  expect([0, 30, 100].map((frame) => Math.round(rows[frame].pitch[0]))).toEqual([0, 220, 330]);
});

it("writes segments in their own shapes", async () => {
  const { run, read } = await setUp();
  run("-o out.npy --features kwta --neighbours --compatible");
  const expected = [...new Hearing(RATE, { compatible: true, neighbourInhibition: true }).segments(NOTES)];
  expect(readNpy(read("out.npy")).shape).toEqual([13, 9, 2, 2, 4]);
  expectClose(
    [...readNpy(read("out.npy")).data],
    expected.flatMap(({ kwta }) => [...kwta.data]),
  );
});

it("gives onsets of one channel and part at their times in the file", async () => {
  const { run } = await setUp(Float32Array.from([...NOTES].flatMap((sample) => [0, sample])), 2);
  const times = (flags: string) =>
    csvRows(run(`-o - --features onsets ${flags}`).stdout).map(([time]) => time.toFixed(1));
  expect(times("--channel 1 --from 0:00.05 --to 1.2 --silence 300")).toEqual(["0.1", "0.8"]);
  expect(times("--channel 0")).toEqual([]);
});

it("draws a tone where it sounds, with labelled axes and a colour bar", async () => {
  const { run, read } = await setUp(sampled(20, (time) => (time > 10 ? Math.sin(2 * Math.PI * 2000 * time) : 0), RATE));
  expect(run("-o out.png --features spectrum,pitch --fft 256 --step 8 --low 200").status).toBe(0);
  const { width, height, data } = decode(read("out.png"));
  expect([width, height]).toEqual([1230, 2 * 428]);
  const light = (x, y) => data.subarray(3 * (y * width + x), 3 * (y * width + x + 1)).reduce((a, b) => a + b);
  const inkIn = (x0, x1, y0, y1) =>
    Array.from({ length: (x1 - x0) * (y1 - y0) }, (_, at) =>
      light(x0 + (at % (x1 - x0)), y0 + Math.floor(at / (x1 - x0))),
    ).filter((value) => value < 200).length;
  // The panel spans x 100 to 1100 for 20 s, and y 364 up to 44 for 8 kHz.
  expect([light(850, 283) > 600, light(850, 150) < 100, light(350, 283) < 100]).toEqual([true, true, true]);
  expect(light(1120, 46) - light(1120, 362)).toBeGreaterThan(500);
  for (const ink of [inkIn(0, 30, 44, 364), inkIn(500, 700, 398, 420), inkIn(1195, 1230, 44, 364)])
    expect(ink).toBeGreaterThan(80);
});

it.each([
  ["-o out.txt", 2, "end it in .png, .npy, .csv, .json"],
  ["-o out.csv --features colour", 2, "Give one or more of"],
  ["-o out.csv --high 9000", 2, "holds none above 8000 Hz"],
  ["-o out.csv --features mfcc --bands 10 --coefficients 11", 2, "from 1 to 10"],
  ["-o out.csv --features pitch,gabor", 2, "pitch is for frames and gabor for segments"],
  ["-o out.csv --features gabor --segment 20", 2, "does not fit"],
  ["-o out.csv --channel 1", 1, "in.wav: there is no channel 1"],
  ["-o out.csv --to 2", 1, "only 1300 ms long"],
  ["-o out.csv --features deltas --step 500", 1, "at least 9 frames"],
  ["-o in.wav --type csv", 2, "named twice"],
])("refuses %s", async (line, status, reason) => {
  const { run, cwd } = await setUp();
  expect(run(line)).toMatchObject({ status, stderr: expect.stringContaining(reason) });
  expect(existsSync(join(cwd, "out.csv"))).toBe(false);
});
