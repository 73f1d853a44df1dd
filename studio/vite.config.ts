import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  root: path("."),
  base: "./",
  logLevel: "warn",
  resolve: { alias: [{ find: /^timbrel\/(\w+)$/, replacement: path("../src/$1/index.ts") }] },
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
  worker: { format: "es" },
  build: {
    outDir: path("../dist/studio"),
    emptyOutDir: true,
    target: "es2023",
    license: { fileName: "licenses.md" },
    reportCompressedSize: false,
    // The large chunks are codecs, which load on use.
    chunkSizeWarningLimit: 1024,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
});
