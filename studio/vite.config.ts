import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vite";
import { findStudioCodecs } from "../src/node/studio-codecs.ts";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const codecs = findStudioCodecs();

const leaveCodecsOut = {
  external: codecs.map(({ name }) => name),
  output: { paths: Object.fromEntries(codecs.map(({ name, address }) => [name, `../${address}`])) },
};

const copyCodecs: Plugin = {
  name: "copy-codecs",
  generateBundle() {
    for (const codec of codecs)
      this.emitFile({ type: "asset", fileName: codec.address, source: readFileSync(codec.path) });
  },
};

export default defineConfig({
  root: path("."),
  base: "./",
  logLevel: "warn",
  resolve: { alias: [{ find: /^timbrel\/(\w+)$/, replacement: path("../src/$1/index.ts") }] },
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
  plugins: [copyCodecs],
  worker: { format: "es", rolldownOptions: leaveCodecsOut },
  build: {
    outDir: path("../dist/studio"),
    emptyOutDir: true,
    target: "es2023",
    license: { fileName: "licenses.md" },
    reportCompressedSize: false,
    rolldownOptions: { ...leaveCodecsOut, checks: { pluginTimings: false } },
  },
});
