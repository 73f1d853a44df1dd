import { existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeX86Patch } from "timbrel/export";
import { readSong, writeSong } from "timbrel/song";
import { expect, it } from "vitest";
import { scratchFolder, timbrel } from "../support/command.ts";
import { instrument, oscillator, out, songOf, unit } from "../support/songs.ts";
import { brotli, importSource, runWasm } from "./players.ts";
import { buildPlayer } from "./x86/toolchain.ts";

const lead = instrument([oscillator({ gain: 64 }), unit("sync"), out()], 1, "lead");
const song = songOf([lead], [[69, 0]]);

function setUp(content = song) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "tune.yml"), writeSong(content));
  return {
    cwd,
    run: (line: string) => timbrel(["compile", "--trials", "0", ...line.split(" ")], { cwd }),
    list: (folder = "") => readdirSync(join(cwd, folder)).sort(),
    read: (name: string) => readFileSync(join(cwd, name)),
  };
}

it("writes beside the song, or to the file or folder of -o, and keeps the extensions of -e", () => {
  const { run, list } = setUp();
  expect(run("-arch=wasm tune.yml").status).toBe(0);
  expect(list()).toEqual(["tune.wasm", "tune.wat", "tune.yml"]);
  run("-arch wasm -o=build/deep/music.x tune.yml");
  expect(list("build/deep")).toEqual(["music.wasm", "music.wat"]);
  run("--arch wasm -e wat -o build .");
  expect(list("build")).toEqual(["deep", "tune.wat"]);
});

it("takes -i and -r, and prints with -s", () => {
  const { run, list } = setUp();
  const { samples, sync } = runWasm(new Uint8Array(run("-arch=wasm -i -r=true -s -e=wasm tune.yml").bytes));
  expect(samples).toBeInstanceOf(Int16Array);
  expect(samples).toHaveLength(4 * 4410);
  expect(sync).toHaveLength(2 * Math.ceil((2 * 4410) / 256));
  expect(sync[2]).toBeCloseTo(256 / 4410);
  expect(list()).toEqual(["tune.yml"]);
});

it("leaves unchanged files alone, lists changes with -l, and refuses them with -n", () => {
  const { run, read, cwd } = setUp();
  run("-arch=wasm tune.yml");
  utimesSync(join(cwd, "tune.wasm"), 1000, 1000);
  writeFileSync(join(cwd, "tune.wat"), "mine");
  expect(run("-arch=wasm -l tune.yml").stdout).toBe("tune.wat\n");
  const refused = run("-arch=wasm -n tune.yml");
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining("tune.wat would be overwritten")]);
  expect(String(read("tune.wat"))).toBe("mine");
  run("-arch=wasm tune.yml");
  expect(String(read("tune.wat"))).toContain("(module");
  expect(statSync(join(cwd, "tune.wasm")).mtimeMs).toBe(1_000_000);
});

it("converts with -j and -y", () => {
  const { run, read, list } = setUp();
  run("-j -y -o out/ tune.yml");
  expect(list("out")).toEqual(["tune.json", "tune.yml"]);
  expect(JSON.parse(String(read("out/tune.json"))).bpm).toBe(150);
  expect(writeSong(readSong(read("out/tune.json")))).toBe(String(read("out/tune.yml")));
});

it("writes the library with -a, and the patches of the songs named", async () => {
  const { run, read } = setUp();
  expect(run("-a -arch=js tune.yml").status).toBe(0);
  const synth = (await importSource(String(read("sointu.js")))).default(read("tune.bin"));
  synth.trigger(0, 81);
  const left = synth.render(88200).filter((_, index) => index % 2 === 0);
  const cycles = left.filter((sample, index) => sample < 0 && left[index - 1] >= 0).length;
  expect(cycles).toBe(880);
});

it("warns that a web library ignores -i and -r", () => {
  const { run } = setUp();
  expect(run("-a -arch=wasm").stderr).not.toContain("warning");
  for (const flag of ["-i", "-r"])
    expect(run(`-a -arch=wasm ${flag}`).stderr).toContain("neither 16-bit output nor row");
});

it.each(["386", "amd64"])("writes the %s library with --library, and the patches of the songs named", (arch) => {
  const { run, read, list } = setUp();
  expect(run(`--library --arch ${arch} -o out/ tune.yml`).status).toBe(0);
  expect(list("out")).toEqual(["sointu.asm", "sointu.h", "sointu.inc", "tune.bin"]);
  expect(String(read("out/sointu.h"))).toContain("su_load_patch");
  expect(read("out/tune.bin")).toEqual(Buffer.from(encodeX86Patch(song.patch, { bpm: song.bpm })));
});

it.each([
  ["windows", "_su_render_song@4:"],
  ["darwin", "_su_render_song:"],
  ["linux", "su_render_song:"],
])("names the player as -os=%s does", (os, label) => {
  expect(setUp().run(`-arch=386 -os=${os} -e asm -s tune.yml`).stdout.split("\n")).toContain(label);
});

it.each(["js", "386", "amd64"] as const)("%s: reports the size, and what each part costs", async (arch) => {
  const { run, read } = setUp();
  const { stdout } = run(`--arch ${arch} --os linux --report tune.yml`);
  const bytes = arch === "js" ? read("tune.js") : (await buildPlayer(song, { arch })).bytes;
  expect(stdout).toContain(`tune.yml: ${brotli(bytes)} bytes after Brotli, ${bytes.length} before`);
  const costOf = (label: string) => Number(new RegExp(`^  ${label} +(\\d+)$`, "m").exec(stdout)?.[1]);
  expect(costOf("score")).toBeGreaterThan(20);
  expect(costOf("1 lead")).toBeGreaterThan(costOf("oscillator × 1"));
  expect(costOf("oscillator × 1")).toBeGreaterThan(costOf("sync × 1"));
});

it("warns of samples without a bank, and embeds only the words read with one", () => {
  const sampler = oscillator({ type: 4, samplestart: 50_000, loopstart: 10, looplength: 90 });
  const { run, read, cwd } = setUp(songOf([instrument([sampler, out()], 1, "piano")], [[60]]));
  expect(run("--arch wasm tune.yml").stderr).toContain('instrument 1 ("piano") plays samples');
  expect(runWasm(new Uint8Array(read("tune.wasm"))).samples.every((sample) => sample === 0)).toBe(true);
  writeFileSync(join(cwd, "bank"), new Int16Array(100_000).fill(8192, 50_000, 50_100));
  expect(run("--arch wasm --samples bank tune.yml").stderr).not.toContain("warning");
  expect(read("tune.wasm").length).toBeLessThan(1500);
  expect(runWasm(new Uint8Array(read("tune.wasm"))).samples[4000]).toBeCloseTo(0.25);
});

it("writes nothing if one of the songs is refused", () => {
  const { run, cwd } = setUp();
  writeFileSync(join(cwd, "long.yml"), writeSong({ ...song, score: { ...song.score, length: 40_000 } }));
  const { status, stderr } = run("--arch wasm -o out/ tune.yml long.yml");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/long.yml: 8000 seconds .* at most 2048 MB/)]);
  expect(existsSync(join(cwd, "out"))).toBe(false);
  expect(run("--arch html --optimize speed tune.yml").status).toBe(2);
});
