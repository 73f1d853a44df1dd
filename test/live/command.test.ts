import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { Performer, parseProgram } from "../../src/live/index.ts";
import { readSong, writeInstrument } from "../../src/song/index.ts";
import { COMMAND, ROOT, scratchFolder, timbrel } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { PULSE_PROGRAMS, until, usePulse } from "../support/pulse.ts";
import { BEEP, hertzOf, onsetsOf, traced } from "./support.ts";

function folderWith(program: string) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a.ash"), program);
  writeFileSync(join(cwd, "beep.yml"), writeInstrument(BEEP));
  return { cwd, live: (...args: string[]) => timbrel(["live", "a.ash", ...args], { cwd }) };
}

it("writes audio and a trace at once, with instruments from files", () => {
  const { cwd, live } = folderWith("@use b beep.yml @use s song.yml#1 @loop [@b @wait 1 @wait]");
  copyFileSync(join(ROOT, "examples/demo.yml"), join(cwd, "song.yml"));
  const { status, stdout, stderr } = live("--beats", "2", "--bpm", "60", "--trace", "-o", "a.RAW", "--tail", "0.5");
  expect(status).toBe(0);
  expect(stdout.split("\n").slice(2)).toEqual([
    '{"t":1,"sec":1,"type":"note","inst":"b","freq":440,"amp":0.5}',
    '{"t":1,"sec":1,"type":"error","kind":"bad-operand"}',
    "",
  ]);
  expect(stderr.match(/@wait needs a number/g)).toHaveLength(1);
  const samples = new Float32Array(new Uint8Array(readFileSync(join(cwd, "a.RAW"))).buffer);
  expect([samples.length, onsetsOf(samples)]).toEqual([5 * 44100, [0, 2 * 44100]]);
});

it("freezes a song, and reports what it rounded", () => {
  const { cwd, live } = folderWith("@loop [335 0.3 @bass-note 1 @wait]");
  expect(live("--beats", "4", "-o", "a.yml").stderr).toMatch(/pitches are rounded by up to 0\.\d cents/);
  expect(readSong(readFileSync(join(cwd, "a.yml"))).patch.map(({ name }) => name)).toEqual(["bass tuning", "bass"]);
});

it("refuses a bad program or a bad command line, and writes nothing", () => {
  const { cwd, live } = folderWith("@kick\n  @kazoo");
  expect(live("--beats", "1", "--trace", "-o", "a.wav")).toMatchObject({
    status: 1,
    stdout: '{"t":0,"sec":0,"type":"error","kind":"rejected"}\n',
    stderr: "error: a.ash:2:3: Command not found: @kazoo\n",
  });
  expect(live("-o", "a.wav")).toMatchObject({ status: 2, stderr: expect.stringContaining("needs --beats") });
  expect(live("--beats", "1e9", "--trace")).toMatchObject({ status: 1, stderr: expect.stringContaining("6 hours") });
  expect(readdirSync(cwd)).toEqual(["a.ash", "beep.yml"]);
});

it.each(readdirSync(join(ROOT, "examples/live")))("plays the example %s without a mistake", (name) => {
  const { vm, events, messages } = traced({}, Performer);
  vm.run(parseProgram(readFileSync(join(ROOT, "examples/live", name))));
  vm.resume(64);
  expect([messages, events.length > 100]).toEqual([[], true]);
});

describeWith(PULSE_PROGRAMS, "timbrel live on speakers", () => {
  const pulse = usePulse();

  it("plays on through a broken save, and changes on a beat at a good one", async () => {
    const program = (hertz: number) => `@use b beep.yml 0.2 @let-dur @loop [${hertz} 0.5 @b-note 1/2 @wait]`;
    const { cwd } = folderWith(program(400));
    const recording = await pulse.record();
    const child = spawn(process.execPath, [COMMAND, "live", "a.ash", "--bpm", "240"], { cwd, env: pulse.env });
    onTestFinished(() => void child.kill("SIGKILL"));
    let said = "";
    child.stderr.on("data", (text) => (said += text));
    await until("the start", () => said.includes("Playing"));
    writeFileSync(join(cwd, "a.ash"), "@loop [@b");
    await until("the refusal", () => said.includes("a.ash:1:7: this [ is never closed"));
    writeFileSync(join(cwd, "new"), program(900));
    renameSync(join(cwd, "new"), join(cwd, "a.ash"));
    await until("the change", () => /replaced on beat \d+\n/.test(said));
    // Played in real time, so the new program has had several beats by then.
    await sleep(1200);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([0, null]);
    const left = (await recording.stop()).filter((_, at) => at % 2 === 0);
    const heard = onsetsOf(left, 0.01).map((at) => 100 * Math.round(hertzOf(left.subarray(at + 50, at + 1500)) / 100));
    const beat = Number(/replaced on beat (\d+)/.exec(said)[1]);
    // A busy machine can cut a note in two, which would upset the count.
    expect([...new Set(heard.filter((hertz) => hertz === 400 || hertz === 900))]).toEqual([400, 900]);
    expect(heard.indexOf(900)).toBeGreaterThanOrEqual(2 * beat);
    expect(heard.lastIndexOf(400)).toBeLessThan(heard.indexOf(900));
  });
});
