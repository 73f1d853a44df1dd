import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { exportMidi, writeSong } from "timbrel/song";
import { expect, it, onTestFinished, vi } from "vitest";
import { COMMAND, scratchFolder, timbrel } from "../support/command.ts";
import { toneSong } from "./rig.ts";
import { startStudio } from "./support.ts";

const SONG = writeSong(toneSong());
const FASTER = writeSong({ ...toneSong(), bpm: 150 });

/** Unlike `fetch`, this sends the path and the headers just as given. */
async function ask(url: string, path: string, headers = {}, body?: string) {
  const [response] = await once(request(url, { path, headers, method: body ? "PUT" : "GET" }).end(body), "response");
  return {
    status: response.statusCode,
    etag: response.headers.etag,
    text: String(Buffer.concat(await response.toArray())),
  };
}

async function serving(name: string, content?: string | Uint8Array) {
  const folder = scratchFolder();
  const file = join(folder, name);
  if (content) writeFileSync(file, content);
  const url = await startStudio(file);
  const described = JSON.parse(
    decodeURIComponent(/timbrel-song" content="(.*?)"/.exec((await ask(url, "/")).text)![1]),
  );
  return { folder, file, url, path: `/song/${described.id}`, described };
}

it("saves over the version that was read, and no other", async () => {
  const { file, url, path, described } = await serving("a <b> & c.YML", SONG);
  expect([url, described.name]).toEqual([expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/$/), "a <b> & c.YML"]);
  const { text, etag } = await ask(url, path);
  expect(text).toBe(SONG);
  expect((await ask(url, path, { "if-match": etag }, FASTER)).status).toBe(204);
  expect((await ask(url, path, { "if-match": etag }, SONG)).status).toBe(412);
  expect((await ask(url, path, { "if-match": "*" }, "bpm: [")).status).toBe(400);
  expect(readFileSync(file, "utf8")).toBe(FASTER);
});

it("refuses a foreign Host or Origin, and reaches no other file", async () => {
  const { folder, file, url, path } = await serving("song.yml", SONG);
  writeFileSync(join(folder, "other.yml"), SONG);
  const { port } = new URL(url);
  for (const headers of [{ host: `other.invalid:${port}` }, { origin: "http://other.invalid" }, { origin: "null" }]) {
    expect((await ask(url, path, headers)).status).toBe(403);
    expect((await ask(url, path, { ...headers, "if-match": "*" }, FASTER)).status).toBe(403);
  }
  expect((await ask(url, "/", { host: `localhost:${port}` })).status).toBe(200);
  for (const other of ["/other.yml", "/song/other.yml", "/../cli.js", "/%2e%2e/cli.js", join(folder, "other.yml")]) {
    expect((await ask(url, other)).status).toBe(404);
    expect((await ask(url, other, { "if-match": "*" }, FASTER)).status).toBeGreaterThanOrEqual(404);
  }
  expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"))).toEqual([SONG, SONG]);
  expect(readFileSync(file, "utf8")).toBe(SONG);
});

it("makes a new file on the first save, and only reads a MIDI file", async () => {
  const fresh = await serving("new.yml");
  const { etag } = await ask(fresh.url, fresh.path);
  expect(existsSync(fresh.file)).toBe(false);
  await ask(fresh.url, fresh.path, { "if-match": etag }, SONG);
  expect(readFileSync(fresh.file, "utf8")).toBe(SONG);
  const midi = await serving("song.mid", exportMidi(toneSong()).bytes);
  expect((await ask(midi.url, midi.path, { "if-match": "*" }, SONG)).status).toBe(405);
});

it("says why it cannot start", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "bad.yml"), "bpm: [");
  const fail = (...args: string[]) => timbrel(["studio", "--no-open", ...args], { cwd: folder, timeout: 30_000 });
  expect(fail("bad.yml")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: bad\.yml:\d/) });
  expect(fail("--port", "x").status).toBe(2);
  const { port } = new URL(await startStudio());
  expect(fail("--port", port)).toMatchObject({ status: 1, stderr: expect.stringContaining("is in use") });
});

it.runIf(process.platform === "linux")("opens the browser at its address", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "bin"));
  writeFileSync(join(folder, "bin/xdg-open"), '#!/bin/sh\necho "$1" > opened\n');
  chmodSync(join(folder, "bin/xdg-open"), 0o755);
  const server = spawn(process.execPath, [COMMAND, "studio", "--port", "0"], {
    cwd: folder,
    env: { PATH: join(folder, "bin") },
  });
  onTestFinished(() => void server.kill());
  const [address] = await once(server.stdout, "data");
  await vi.waitFor(() => expect(readFileSync(join(folder, "opened"), "utf8")).toBe(String(address)), 20_000);
});
