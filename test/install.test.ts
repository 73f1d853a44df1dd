import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, it } from "vitest";
import { ROOT, scratchFolder } from "./support/command.ts";
import { peakOf } from "./support/songs.ts";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const subpaths = Object.keys(exports).filter((path) => /^\.\/[\w-]+$/.test(path));

const PROGRAM = `
${subpaths.map((path, index) => `export * as part${index} from "timbrel${path.slice(1)}";`).join("\n")}
import { renderSong, type Song } from "timbrel";
import type { AudioStream } from "timbrel/audio";
import { loadSong } from "timbrel/node";

const song: Song = await loadSong("node_modules/timbrel/examples/demo.yml");
const stream: AudioStream = renderSong(song, { to: 0.5 });
console.log(stream.read(new Float32Array(100_000)));

// @ts-expect-error The declarations are real ones.
export const wrong = () => renderSong(song, { to: "the end" });
`;

// `npm test` names its own project in these, which would turn every npm below back to the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)|^NODE_ENV$/.test(name)),
);
const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

// Packing builds, and other tests are running the checkout's build. So all of this works on a copy.
const copy = mkdtempSync(join(tmpdir(), "timbrel-"));
afterAll(() => rmSync(copy, { recursive: true, force: true }));
beforeAll(() => {
  for (const file of run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  }
  const git = (...args: string[]) => run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@invalid", ...args);
  git("init");
  git("add", ".");
  git("commit", "--no-gpg-sign", "-m", "Copy");
});

function pack() {
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  return join(copy, run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1)!);
}

it.each([
  ["a packed archive", pack],
  ["a git URL", () => `git+${pathToFileURL(copy)}`],
])("installed from %s, the command renders and TypeScript imports the library", (_, source) => {
  const project = join(scratchFolder(), "project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source());

  const command = join(project, "node_modules/.bin/timbrel");
  run(project, command, "render", "node_modules/timbrel/examples/demo.yml", "--to", "1", "-o", "demo.raw");
  const samples = new Float32Array(new Uint8Array(readFileSync(join(project, "demo.raw"))).buffer);
  expect(samples).toHaveLength(2 * 44100);
  expect(peakOf(samples)).toBeGreaterThan(0.05);

  writeFileSync(join(project, "main.ts"), PROGRAM);
  run(
    project,
    join(ROOT, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "main.ts",
  );
  expect(run(project, process.execPath, "main.js").trim()).toBe("22050");
});
