import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, scratchFolder } from "./support/command.ts";

const rows = [...readFileSync(join(ROOT, "docs/architecture.md"), "utf8").matchAll(/^\| `(\w+)\/` \|.*\|(.*)\|$/gm)];
const folders = rows.map(([, name]) => name);
const allowed = new Map(
  rows.map(([, name, imports], row) => [
    name,
    imports.includes("any above") ? folders.slice(0, row) : (imports.match(/\w+/g) ?? []),
  ]),
);

it("describes every folder, and exports each but the command", () => {
  const onDisk = readdirSync(join(ROOT, "src")).filter((name) => !name.endsWith(".ts"));
  expect(folders.toSorted()).toEqual(onDisk.sort());
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(folders.filter((name) => !exports[`./${name}`])).toEqual(["cli"]);
});

it("has the linter refuse exactly the imports that the page does not allow", () => {
  const project = scratchFolder();
  const config = JSON.parse(readFileSync(join(ROOT, "biome.json"), "utf8"));
  writeFileSync(join(project, "biome.json"), JSON.stringify({ linter: config.linter, overrides: config.overrides }));
  const forbidden: string[] = [];
  for (const from of folders) {
    mkdirSync(join(project, "src", from, "inner"), { recursive: true });
    for (const to of [...folders.filter((name) => name !== from), "fs"]) {
      const file = `src/${from}/inner/${to}.ts`;
      writeFileSync(join(project, file), `export { x } from "${to === "fs" ? "node:fs" : `../../${to}/x.ts`}";\n`);
      if (!(to === "fs" ? ["node", "cli"].includes(from) : allowed.get(from).includes(to))) forbidden.push(file);
    }
  }
  const biome = join(ROOT, "node_modules/@biomejs/biome/bin/biome");
  const args = [biome, "lint", "--reporter=github", "--max-diagnostics=none"];
  const { stdout } = spawnSync(process.execPath, args, { cwd: project, encoding: "utf8" });
  const refused = [...stdout.matchAll(/^::error .*file=.*?(src\/[^,]+),/gm)].map((match) => match[1]);
  expect(refused.sort()).toEqual(forbidden.sort());
});
