import { existsSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import { defineConfig, type UserConfig } from "tsdown";
import { codeCache } from "./scripts/code-cache.ts";
import { quickStart } from "./scripts/quick-start.ts";

const rooms = readdirSync("src").filter((name) => existsSync(`src/${name}/index.ts`));

function entriesEndingIn(suffix: string): [name: string, path: string][] {
  return readdirSync("src", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(suffix))
    .map((path) => [basename(path, ".ts"), `src/${path}`]);
}

const STAGE_WORKER = "render-stage.worker";

// Everything lands directly in dist/, so `new URL("./name.worker.js", import.meta.url)` holds in any chunk.
const library: UserConfig = {
  entry: {
    index: "src/index.ts",
    "ash-vm": "src/live/ash-vm.ts",
    ...Object.fromEntries(rooms.map((room) => [room, `src/${room}/index.ts`])),
    ...Object.fromEntries(entriesEndingIn(".worker.ts").filter(([name]) => name !== STAGE_WORKER)),
  },
  platform: "node",
  fixedExtension: false,
  dts: true,
  checks: { pluginTimings: false },
  logLevel: "warn",
};

// Node takes a millisecond or two for each module, so the command has all that a render needs in one.
const command: UserConfig = {
  entry: { cli: "src/cli/main.ts" },
  platform: "node",
  fixedExtension: false,
  dts: false,
  logLevel: "warn",
  deps: { onlyBundle: ["commander"] },
  plugins: [quickStart(), codeCache("run")],
  checks: { pluginTimings: false },
  outputOptions: {
    comments: false,
    chunkFileNames: "cli-[name]-[hash].js",
    codeSplitting: { groups: [{ name: "run", test: /src[\\/]cli[\\/]run\.ts$/ }] },
  },
};

// A render waits for its workers to start, so they too are one module.
const stageWorker: UserConfig = {
  ...command,
  entry: { [STAGE_WORKER]: `src/node/threads/${STAGE_WORKER}.ts` },
  deps: {},
  plugins: [quickStart()],
  outputOptions: {},
};

// A worklet is loaded by URL with no bundler in between, so each is one self-contained file.
const worklets = entriesEndingIn(".worklet.ts").map(
  ([name, path]): UserConfig => ({
    entry: { [name]: path },
    platform: "browser",
    fixedExtension: false,
    dts: false,
    minify: true,
    logLevel: "warn",
  }),
);

// Programs written for ash-vm also load it with `require` or a script tag, so each of those is one whole file.
const ashVm = (["cjs", "iife"] as const).map(
  (format): UserConfig => ({
    entry: { "ash-vm": "src/live/ash-vm.ts" },
    format,
    globalName: "AshVM",
    platform: "browser",
    outputOptions: { entryFileNames: format === "cjs" ? "ash-vm.cjs" : "ash-vm.min.js" },
    dts: false,
    minify: format === "iife",
    checks: { legacyCjs: false },
    logLevel: "warn",
  }),
);

export default defineConfig([library, command, stageWorker, ...worklets, ...ashVm]);
