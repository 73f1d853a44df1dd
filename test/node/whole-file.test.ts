import { execFileSync, spawn } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, it } from "vitest";
import { openWholeFile, writeWholeFile } from "../../src/node/whole-file.ts";
import { scratchFolder } from "../support/command.ts";

it("keeps the old file until the commit, and its permissions after it", () => {
  const folder = scratchFolder();
  const path = join(folder, "a");
  writeFileSync(path, "old", { mode: 0o600 });
  const file = openWholeFile(path);
  file.write(Buffer.from("few"));
  file.write(Buffer.from("n"), 0);
  file.write(Buffer.from("er"));
  expect(readFileSync(path, "utf8")).toBe("old");
  file.commit();
  file.discard();
  expect(readFileSync(path, "utf8")).toBe("newer");
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(readdirSync(folder)).toEqual(["a"]);
});

it("leaves no file and no signal listener when discarded", () => {
  const folder = scratchFolder();
  const listeners = process.listenerCount("SIGINT");
  const file = openWholeFile(join(folder, "a"));
  file.write(Buffer.from("half"));
  file.discard();
  expect(readdirSync(folder)).toEqual([]);
  expect(process.listenerCount("SIGINT")).toBe(listeners);
});

it("writes through a symbolic link, whether or not its target exists", () => {
  const folder = scratchFolder();
  symlinkSync("target", join(folder, "link"));
  for (const content of ["first", "second"]) {
    writeWholeFile(join(folder, "link"), content);
    expect(readFileSync(join(folder, "target"), "utf8")).toBe(content);
    expect(lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  }
});

it("writes into a named pipe without replacing it", async () => {
  const path = join(scratchFolder(), "pipe");
  execFileSync("mkfifo", [path]);
  const reader = spawn("cat", [path]);
  writeWholeFile(path, "through");
  expect(await text(reader.stdout)).toBe("through");
  expect(statSync(path).isFIFO()).toBe(true);
});

it("names the path and the cause of a failure", () => {
  const folder = scratchFolder();
  expect(() => writeWholeFile(folder, "")).toThrow(`cannot write ${folder}: it is a folder`);
  expect(() => writeWholeFile(join(folder, "no/a"), "")).toThrow("no/a: its folder does not exist");
});
