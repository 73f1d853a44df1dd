import { existsSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { convertSong } from "../../src/cli/convert-song.ts";
import { UsageError } from "../../src/cli/verb.ts";
import { loadSong } from "../../src/node/song-files.ts";
import { readSong } from "../../src/song/index.ts";
import { edited, SONG } from "../song/fixtures.ts";
import { scratchFolder, timbrel } from "../support/command.ts";

function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const UNTIDY = edited("order: [0, 1]", "order: [0]");
const BROKEN = edited("mulp", "mlup");

describe("timbrel check", () => {
  it("sums up a clean song, from a file or standard input", () => {
    const summary = "song of 0:01.0 at 126 bpm, 1 track, 2 instruments, 3 voices, 9 units; no problems\n";
    const cwd = folderWith({ "A.YML": SONG });
    expect(timbrel(["check", "A.YML"], { cwd })).toMatchObject({ status: 0, stdout: `A.YML: ${summary}`, stderr: "" });
    expect(timbrel(["check", "-"], { input: SONG }).stdout).toBe(`-: ${summary}`);
  });

  it("passes with warnings, unless it is strict", () => {
    const cwd = folderWith({ "a.yml": UNTIDY });
    const result = timbrel(["check", "a.yml"], { cwd });
    expect(result.status).toBe(0);
    expect(result.stdout).toMatch(/^warning: a.yml:6: track 1: the order list .*\na.yml: .*; 1 warning\n$/);
    expect(timbrel(["check", "--strict", "a.yml"], { cwd }).status).toBe(1);
  });

  it("goes through every file, and fails if any has an error", () => {
    const cwd = folderWith({ "a.yml": BROKEN, "b.yml": SONG, "huge.yml": "" });
    truncateSync(join(cwd, "huge.yml"), 2 ** 28);
    const { status, stdout, stderr } = timbrel(["check", "a.yml", "gone.yml", ".", "huge.yml", "b.yml"], { cwd });
    expect(status).toBe(1);
    expect(stdout).toMatch(/^error: a.yml:22: instrument 1 .*unit 4 .*did you mean "mulp"/);
    expect(stdout).toMatch(
      /gone.yml: there is no such file.*is a folder.*limit of 8 MB.*b.yml: song of.*5 files: 4 errors\n$/s,
    );
    expect(stderr).toMatch(/^error: a.yml:22: /);
  });

  it("reports in JSON", () => {
    const cwd = folderWith({ "a.yml": BROKEN, "b.yml": "units: []" });
    const { status, stdout } = timbrel(["check", "--json", "a.yml", "b.yml"], { cwd });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { file: "a.yml", ok: false, problems: [{ severity: "error", line: 22, instrument: 1, unit: 4 }] },
      { file: "b.yml", ok: true, problems: [], summary: { kind: "instrument", format: "yaml", voices: 1 } },
    ]);
  });

  it("needs a file", () => {
    expect(timbrel(["check"]).status).toBe(2);
  });
});

describe("song files", () => {
  it("load the same whichever parser they need, and only if they play", async () => {
    const folder = folderWith({ "a.yml": SONG, "b.yml": `---\n${SONG}`, "c.yml": BROKEN });
    expect(await loadSong(join(folder, "a.yml"))).toStrictEqual(await loadSong(join(folder, "b.yml")));
    await expect(loadSong(join(folder, "c.yml"))).rejects.toThrow(/c.yml:22: /);
  });

  it("convert to JSON and back, and in place", async () => {
    const text = `# mine\n${SONG}`;
    const folder = folderWith({ "a.yml": text });
    const [json, yaml] = [join(folder, "b.JSON"), join(folder, "c.yaml")];
    await convertSong(join(folder, "a.yml"), json);
    await convertSong(json, yaml);
    await convertSong(yaml, yaml);
    expect(JSON.parse(readFileSync(json, "utf8")).bpm).toBe(126);
    expect(readFileSync(yaml, "utf8")).toBe(text);
  });

  it("convert a patch to a song", async () => {
    const folder = folderWith({ "a.yml": SONG.slice(SONG.indexOf("    - name")) });
    await convertSong(join(folder, "a.yml"), join(folder, "b.yml"));
    expect((await loadSong(join(folder, "b.yml"))).patch).toStrictEqual(readSong(SONG).patch);
  });

  it("are not written from a broken song, or under the name of another format", async () => {
    const folder = folderWith({ "a.yml": BROKEN, "b.yml": SONG });
    await expect(convertSong(join(folder, "a.yml"), join(folder, "b.yml"))).rejects.toThrow(/a.yml:22: /);
    await expect(convertSong(join(folder, "b.yml"), join(folder, "c.4kp"))).rejects.toThrow(UsageError);
    expect(readFileSync(join(folder, "b.yml"), "utf8")).toBe(SONG);
    expect(existsSync(join(folder, "c.4kp"))).toBe(false);
  });
});
