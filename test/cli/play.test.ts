import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { encodeAudio, fromSamples, openAudio } from "../../src/audio/index.ts";
import { exportMidi, writeSong } from "../../src/song/index.ts";
import { renderSong } from "../../src/synth/index.ts";
import { COMMAND, ROOT, scratchFolder, timbrel } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { isolatedAudio, PULSE_PROGRAMS, trimSilence, until, usePulse } from "../support/pulse.ts";
import { amplitudeAt } from "../support/signals.ts";
import { channelOf, instrument, maxDifference, oscillator, readSamples, songOf, unit } from "../support/songs.ts";

const TONE = instrument([
  oscillator({ gain: 64 }),
  unit("pan", { panning: 40 }),
  unit("out", { stereo: 1, gain: 128 }),
]);
/** A new note every 0.1 s, so that a lost or repeated block shows. */
const melody = (seconds) => songOf([TONE], [Array.from({ length: 10 * seconds }, (_, row) => 60 + ((7 * row) % 31))]);
const steadyWav = (seconds) =>
  encodeAudio(fromSamples(new Float32Array(44100 * seconds).fill(0.5)).stream(), { type: "wav" });

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Starts a program as the head of a process group, as a shell does. */
function start(program, args, options) {
  const child = spawn(program, args, { ...options, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  return { child, done: once(child, "close").then(([status]) => ({ status, output })) };
}
const node = (args, options) => start(process.execPath, args, options);

/** On SIGUSR2, spins for 400 ms on the main thread and says so. */
const STALL = `process.on("SIGUSR2", () => {
  for (const end = Date.now() + 400; Date.now() < end; );
  console.log("stalled");
});`;

describeWith(PULSE_PROGRAMS, "playing into PulseAudio", () => {
  const pulse = usePulse();
  // 16-bit drivers are off by their rounding and dither. A gap or a slip of one frame is off by a thousand times more.
  const drivers = { native: 1e-4, pulse: 0, alsa: 1e-4 };

  // Another process can starve the recorder or the server of a whole buffer, which a second try tells from a fault.
  it.each(Object.keys(drivers))(
    "records a song whole while the main thread stalls: %s",
    { retry: 2 },
    async (driver) => {
      const song = melody(3);
      const cwd = folderWith({ "song.yml": writeSong(song), "stall.cjs": STALL });
      const recorder = await pulse.record();
      const choice = driver === "native" ? [] : ["--driver", driver];
      const { child, done } = node(["-r", "./stall.cjs", COMMAND, "play", "song.yml", ...choice], {
        cwd,
        env: pulse.env,
      });
      await recorder.untilSound();
      child.kill("SIGUSR2");
      expect(await done).toEqual({ status: 0, output: "stalled\n" });
      const expected = trimSilence(readSamples(renderSong(song)));
      const recorded = await recorder.stop();
      expect(recorded.length).toBe(expected.length);
      expect(maxDifference(recorded, expected)).toBeLessThanOrEqual(drivers[driver]);
    },
  );

  it("fades out on Ctrl-C, and plays no further file", { retry: 2 }, async () => {
    const cwd = folderWith({ "a.wav": await steadyWav(60) });
    const recorder = await pulse.record();
    const { child, done } = node([COMMAND, "play", "a.wav", "a.wav", "-q", "--driver", "pulse"], {
      cwd,
      env: pulse.env,
    });
    await recorder.untilSound();
    process.kill(-child.pid, "SIGINT");
    expect(await done).toEqual({ status: 0, output: "" });
    const left = channelOf(await recorder.stop(), 0);
    expect(left.length).toBeLessThan(30 * 44100);
    const fade = left.subarray(-0.3 * 44100);
    const straightLine = fade.map((_, i) => 0.5 * (1 - i / fade.length));
    expect(maxDifference(fade, straightLine)).toBeLessThan(1e-3);
  });

  it("plays a slice of an audio file on the device that is named", { retry: 2 }, async () => {
    const ramp = Float32Array.from({ length: 44100 }, (_, i) => i / 65536);
    const cwd = folderWith({ "ramp.dat": await encodeAudio(fromSamples(ramp).stream(), { type: "wav" }) });
    const recorder = await pulse.record("other");
    const args = [COMMAND, "play", "ramp.dat", "--device", "other", "--from", "0.5", "--to", "0.75"];
    expect(await node(args, { cwd, env: pulse.env }).done).toEqual({ status: 0, output: "" });
    expect(maxDifference(channelOf(await recorder.stop(), 1), ramp.subarray(22050, 33075))).toBe(0);
  });

  it("lists devices, and refuses one that is not there", () => {
    const options = { cwd: folderWith({ "song.yml": writeSong(melody(1)) }), env: pulse.env };
    expect(timbrel(["play", "--list-devices"], options).stdout).toMatch(/^pulse\tmain\t.*\npulse\tother\t/);
    const { status, stderr } = timbrel(["play", "song.yml", "--device", "kitchen"], options);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: no audio device "kitchen" could be opened\n.*native.*\n.*pulse.*\n.*alsa/);
  });

  it("plays an endless stream that changes, from a program that then ends by itself", async () => {
    const program = `
      import { followFrequency, fromIterable } from "timbrel/audio";
      import { play } from "timbrel/node";
      let hertz = 500;
      function* control() { for (;;) yield hertz; }
      const stop = new AbortController();
      const onProgress = (seconds) => { if (seconds > 0.4) hertz = 800; if (seconds > 1) stop.abort(); };
      await play(followFrequency(fromIterable(control())), { signal: stop.signal, onProgress });`;
    const recorder = await pulse.record();
    const { done } = node(["--input-type=module", "-e", program], { cwd: ROOT, env: pulse.env });
    expect(await done).toEqual({ status: 0, output: "" });
    const left = channelOf(await recorder.stop(), 0).filter((sample) => sample !== 0);
    const loudest = (from, to, hertz) => {
      const starts = Array.from({ length: 8 }, (_, i) => Math.floor(from + (i * (to - from)) / 8));
      return Math.max(...starts.map((at) => amplitudeAt(left.subarray(at, at + 900), hertz)));
    };
    expect(loudest(0, 13000, 500)).toBeGreaterThan(0.9);
    expect(loudest(0, 13000, 800)).toBeLessThan(0.5);
    expect(loudest(30000, 40000, 800)).toBeGreaterThan(0.9);
  });

  it("discards what is queued on reset, and plays on", { retry: 2 }, async () => {
    const program = `
      import { Speakers } from "timbrel/node";
      const speakers = await Speakers.open({ channels: 1, bufferSeconds: 0.25 });
      speakers.write(new Float32Array(100 * 44100).fill(0.25));
      speakers.reset();
      console.log(speakers.driver, speakers.queuedFrames);
      speakers.write(new Float32Array(4410).fill(0.5));
      await speakers.drain();
      await speakers.close();`;
    const recorder = await pulse.record();
    const { done } = node(["--input-type=module", "-e", program], { cwd: ROOT, env: pulse.env });
    expect(await done).toEqual({ status: 0, output: "native 0\n" });
    const left = channelOf(await recorder.stop(), 0);
    expect(left.filter((sample) => sample === 0.5).length).toBe(4410);
    expect(left.length).toBeLessThan(10 * 44100);
  });

  it("plays one sound after another, and may exit in the middle of the last", async () => {
    const program = `
      import { sine } from "timbrel/audio";
      import { play } from "timbrel/node";
      for (let i = 0; i < 3; i++) await play(sine(440).timed(0.01), { bufferSeconds: 0.02 });
      await play(sine(440), { onProgress: (seconds) => seconds > 0.1 && process.exit(7) });`;
    await pulse.record();
    const { done } = node(["--input-type=module", "-e", program], { cwd: ROOT, env: pulse.env });
    expect(await done).toEqual({ status: 7, output: "" });
  });

  describeWith(["script"], "on a terminal", () => {
    it("shows position and level", async () => {
      const cwd = folderWith({ "a.wav": await steadyWav(1) });
      const line = `"${process.execPath}" "${COMMAND}" play a.wav`;
      const { status, output } = await start("script", ["-qec", line, "/dev/null"], {
        cwd,
        env: { ...pulse.env, TERM: "xterm" },
      }).done;
      expect(status).toBe(0);
      expect(output).toMatch(/0:00\.[1-9] \/ 0:01\.0 {2}█{18}░░ {2}-6\.0 dB .* LUFS/);
    });
  });
});

describeWith(PULSE_PROGRAMS, "when the server goes away", () => {
  const pulse = usePulse();

  it("each driver fails and says so", async () => {
    const cwd = folderWith({ "a.wav": await steadyWav(60) });
    await pulse.record();
    const runs = ["native", "pulse", "alsa"].map((driver) =>
      node([COMMAND, "play", "a.wav", "--driver", driver], { cwd, env: pulse.env }),
    );
    const streams = () => String(spawnSync("pactl", ["list", "short", "sink-inputs"], { env: pulse.env }).stdout);
    await until("three streams", () => streams().trim().split("\n").length === 3);
    await pulse.stop();
    for (const { done } of runs) {
      expect(await done).toEqual({ status: 1, output: expect.stringMatching(/^error: (the|no) audio device/m) });
    }
  });
});

describe("without speakers", () => {
  const song = melody(1);
  const expected = readSamples(renderSong(song));
  const asFloats = (bytes) => new Float32Array(Uint8Array.from(bytes).buffer);
  const setUp = (files = {}) => {
    const cwd = folderWith({ "tune.yml": writeSong(song), ...files });
    return { cwd, env: isolatedAudio(scratchFolder()) };
  };

  // Elsewhere the native driver cannot be kept from the machine's own speakers.
  it.runIf(process.platform === "linux")("says so, and suggests render", () => {
    const { status, stderr } = timbrel(["play", "tune.yml"], setUp());
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: no audio device could be opened\n/);
    expect(stderr).toContain("timbrel render tune.yml -o out.wav");
  });

  it("writes files with the flags of sointu-play", async () => {
    const place = setUp();
    expect(timbrel(["play", "-r", "tune.yml"], place).status).toBe(0);
    expect(asFloats(readFileSync(join(place.cwd, "tune.raw")))).toEqual(expected);

    mkdirSync(join(place.cwd, "album"));
    for (const name of ["a.yml", "B.YML", "notes.txt"]) writeFileSync(join(place.cwd, "album", name), writeSong(song));
    expect(timbrel(["play", "-w", "-r", "-c", "-o=out/new", "album"], place).status).toBe(0);
    expect(readdirSync(join(place.cwd, "out/new")).sort()).toEqual(["B.raw", "B.wav", "a.raw", "a.wav"]);
    const wav = await openAudio(readFileSync(join(place.cwd, "out/new/a.wav")));
    expect(wav.sampleFormat).toBe("s16");
    expect(maxDifference(readSamples(wav), expected)).toBeLessThanOrEqual(0.5 / 32768);
  });

  it("goes from standard input to standard output", () => {
    const { bytes } = timbrel(["play", "-r", "-s", "-"], { ...setUp(), input: writeSong(song) });
    expect(asFloats(bytes)).toEqual(expected);
  });

  it("plays a MIDI file on the presets", () => {
    const midi = exportMidi(songOf([TONE], [[81, 1, 1, 1, 0]])).bytes;
    const samples = asFloats(timbrel(["play", "-r", "-s", "a.mid"], setUp({ "a.mid": midi })).bytes);
    expect(amplitudeAt(channelOf(samples, 0).subarray(0, 17000), 440)).toBeGreaterThan(0.01);
  });

  it("warns of a cut-off recording and gives what is there", async () => {
    const { bytes, stderr } = timbrel(
      ["play", "-r", "-s", "a.wav"],
      setUp({ "a.wav": (await steadyWav(1)).subarray(0, -400) }),
    );
    expect(bytes.length).toBe(4 * 44000);
    expect(stderr).toMatch(/^warning: a.wav: the file is cut off[^\n]*\n$/);
  });

  it.each([
    [[], 2, "name a song or an audio file"],
    [["tune.yml", "--driver", "jack"], 2, "native, pulse, alsa"],
    [["tune.yml", "-s"], 2, "need -w or -r"],
    [["tune.yml", "--from", "2", "--to", "1"], 2, "must be later"],
    [["junk.wav", "-w"], 2, "named twice"],
    [["junk.wav"], 1, "junk.wav: not an audio file"],
    [["missing.yml"], 1, "cannot read missing.yml: there is no such file"],
    [["tune.yml", "--midi"], 1, "--midi plays one instrument"],
  ])("refuses %j", (args, status, message) => {
    const result = timbrel(["play", ...args], setUp({ "junk.wav": "<html>Not found</html>" }));
    expect(result.stderr).toContain(message);
    expect(result.status).toBe(status);
  });
});
