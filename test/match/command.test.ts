import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { decode } from "fast-png";
import { expect, it } from "vitest";
import { encodeAudio, fromSamples } from "../../src/audio/index.ts";
import { soundDistance } from "../../src/match/index.ts";
import { presetInstrument, readSong, writeInstrument } from "../../src/song/index.ts";
import { COMMAND, scratchFolder, timbrel } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { pluck, renderMono } from "./support.ts";

async function setUp(samples = pluck(), format = {}, sampleFormat = "s16") {
  const cwd = scratchFolder();
  writeFileSync(
    join(cwd, "in.wav"),
    await encodeAudio(fromSamples(samples, format).stream(), { type: "wav", sampleFormat }),
  );
  const run = (line: string) => timbrel(["match", "in.wav", ...line.split(" ")], { cwd });
  return { cwd, run, read: (name: string) => readFileSync(join(cwd, name)) };
}

it("writes one song for one seed on any number of threads, with its distance, size and plot", async () => {
  const { run, read } = await setUp();
  const { stdout, status } = run("-o a.yml --evaluations 700 --without all --seed 3 --threads 1 --plot");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^distance: \d\.\d\d dB, after \d+ evaluations\nsize: about \d+ bytes, in \d+ units \(\d+ as .*\)\nnote: 69 \(A3; 220.0 Hz, \+0 cents\)\n$/,
  );
  const distance = soundDistance(pluck(), await renderMono(readSong(read("a.yml"))));
  expect(distance).toBeCloseTo(Number.parseFloat(stdout.slice(10)), 1);
  expect(decode(read("a.png"))).toMatchObject({ width: 1580, height: 428 });
  expect(run("-o - --evaluations 700 --without all --seed 3 --threads 3").stdout).toBe(String(read("a.yml")));
  expect(run("-o - --evaluations 700 --without all --seed 4").stdout).not.toBe(String(read("a.yml")));
});

it("searches for a time, from an instrument file, for 24-bit audio at 48 kHz", async () => {
  const { run, read, cwd } = await setUp(pluck(330, 48_000), { sampleRate: 48_000 }, "s24");
  writeFileSync(join(cwd, "start.yml"), writeInstrument(presetInstrument("harp")));
  expect(run("-o out.json --seconds 0.3 --start start.yml --max-units 20").stdout).toContain("note: 76 (E4");
  expect(JSON.parse(String(read("out.json"))).patch[0].units.at(-1).type).toBe("outaux");
});

// `script` gives the command a terminal, and turns a typed Ctrl-C into the signal.
describeWith(["script"], "on a terminal", () => {
  it("shows the distance, and saves the best so far on Ctrl-C", async () => {
    const { cwd, read } = await setUp(Float32Array.from([...pluck(), ...pluck()]));
    const line = `exec "${process.execPath}" "${COMMAND}" match in.wav -o out.yml --seconds 600`;
    const child = spawn("script", ["-qec", line, "/dev/null"], { cwd, env: { ...process.env, TERM: "xterm" } });
    const exit = once(child, "close");
    let shown = "";
    child.stdout.on("data", (text) => {
      shown += text;
    });
    while (!/matching.*% .*\d dB/.test(shown) && child.exitCode === null) await setTimeout(20);
    child.stdin.write("\x03");
    expect(await exit).toEqual([0, null]);
    expect(shown).toMatch(
      /in.wav: the recording is long, so its first sound.*interrupted: saving the best so far.*distance: /s,
    );
    expect(readSong(read("out.yml")).patch[0].name).toBe("in");
  });
});

it.each([
  ["-o out.yml", 1, "error: in.wav: the recording is silent\n"],
  ["-o out.wav", 2, "end the name in .yml or .json"],
  ["-o out.yml --max-units 64", 2, "from 6 to 63"],
  ["-o out.yml --plot out.jpg", 2, "must end in .png"],
  ["-o out.yml --start harpp", 1, 'did you mean "harp"'],
  ["-o nowhere/out.yml", 1, "nowhere/out.yml"],
])("refuses %s and leaves nothing behind", async (line, status, reason) => {
  const { run, cwd } = await setUp(new Float32Array(9000));
  expect(run(line)).toMatchObject({ status, stderr: expect.stringContaining(reason) });
  expect(readdirSync(cwd)).toEqual(["in.wav"]);
});
