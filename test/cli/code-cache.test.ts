import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { copyOfBuild, ROOT } from "../support/command.ts";

it("uses its cache of bytecode, and gives the same samples when that is another version's or missing", () => {
  const cwd = copyOfBuild();
  const name = readdirSync(join(cwd, "dist")).find((file) => file.endsWith(".cache"));
  const cache = join(cwd, "dist", name);
  const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd });
  const probe = `import("./dist/${name.replace(/cache$/, "js")}").then((m) => console.log(m.cachedScript.cachedDataRejected))`;
  const isRejected = () => String(node("-e", probe)).includes("true");
  const render = () => node("dist/cli.js", "render", join(ROOT, "examples/demo.yml"), "--to", "1", "-o", "-", "-q");

  const expected = render();
  expect([isRejected(), expected.length > 8 * 44100]).toEqual([false, true]);
  // The header's second word is a hash of V8's version.
  writeFileSync(cache, readFileSync(cache).fill(0, 4, 8));
  expect([isRejected(), render().equals(expected)]).toEqual([true, true]);
  rmSync(cache);
  expect(render().equals(expected)).toBe(true);
});
