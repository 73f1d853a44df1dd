import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { COMMAND, ROOT, scratchFolder } from "./support/command.ts";

// A page's examples run in order in one folder, so each may use the files of those before it. Run are the blocks
// marked just `js`, and the `timbrel …` lines of blocks marked just `sh`. A second word (`js browser`, `sh manual`)
// keeps a block out.

/** These need speakers or a person. */
const ATTENDED = /^timbrel (play|studio)\b|^timbrel live\b(?!.* --beats )|^timbrel forth\b(?!.*( --seconds |<))/;
/** Pages call the reader's own song this. */
const STAND_IN_SONG = "song.yml";

const docs = existsSync(join(ROOT, "docs")) ? readdirSync(join(ROOT, "docs"), { recursive: true }) : [];
const pages = ["README.md", ...docs.map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(join(ROOT, page)),
);

function findExamples(text: string) {
  return [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].flatMap(({ 1: kind, 2: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    if (kind === "js") return [{ kind, code, line }];
    if (kind !== "sh") return [];
    return code
      .replaceAll("\\\n", " ")
      .split("\n")
      .map((command) => command.replace(/^npx /, ""))
      .filter((command) => command.startsWith("timbrel ") && !ATTENDED.test(command))
      .map((command) => ({ kind, code: command, line }));
  });
}

function folderOfAUser() {
  const folder = scratchFolder();
  const bin = join(folder, "node_modules/.bin");
  mkdirSync(bin, { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/timbrel"));
  writeFileSync(join(bin, "timbrel"), `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`, { mode: 0o755 });
  if (existsSync(join(ROOT, "examples"))) cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
  if (existsSync(join(folder, "examples/demo.yml")))
    cpSync(join(folder, "examples/demo.yml"), join(folder, STAND_IN_SONG));
  return { cwd: folder, env: { ...process.env, PATH: bin + delimiter + process.env.PATH } };
}

it("tells the examples that can run from those that cannot", () => {
  const blocks = [
    "js\na()",
    "js browser\nb()",
    "sh\nnpm test\ntimbrel check a\ntimbrel play a",
    "sh manual\ntimbrel c",
  ];
  const page = blocks.map((block) => `\`\`\`${block}\n\`\`\`\n`).join("");
  expect(findExamples(page).map(({ code }) => code)).toEqual(["a()\n", "timbrel check a"]);
});

for (const page of pages) {
  describe(page, () => {
    const text = readFileSync(join(ROOT, page), "utf8");

    it("links only to files that exist", () => {
      const prose = text.replace(/```[\s\S]*?```|`[^`\n]*`/g, "");
      const targets = [...prose.matchAll(/\]\((?![a-z]+:)([^)#\s]+)/g)].map((match) => match[1]);
      expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
    });

    const examples = findExamples(text);
    if (examples.length === 0) return;
    it("has examples that run", () => {
      const place = folderOfAUser();
      for (const { kind, code, line } of examples) {
        if (kind === "js") writeFileSync(join(place.cwd, "example.mjs"), code);
        const [program, ...args] =
          kind === "js" ? [process.execPath, "example.mjs"] : ["bash", "-o", "pipefail", "-c", code];
        const result = spawnSync(program, args, { ...place, stdio: ["ignore", "ignore", "pipe"], timeout: 120_000 });
        expect.soft(result.status, `${page}:${line}\n${code}\n${result.stderr}`).toBe(0);
      }
    });
  });
}
