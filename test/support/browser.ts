import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, posix } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findProgram } from "./needs.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Keeps Chromium off the network. */
const FLAGS = [
  ...["--disable-gpu", "--disable-quic", "--no-first-run"],
  ...["--disable-background-networking", "--disable-component-update", "--disable-sync"],
];

/**
 * Serves a folder on loopback until the current test ends, and gives its address without a final slash. `extra` adds
 * files from memory, by paths such as `/index.html`.
 */
export async function serve(folder: string, extra: Record<string, string | Uint8Array> = {}) {
  const server = createServer((request, response) => {
    const path = posix.normalize(decodeURIComponent(request.url!.split("?")[0])).replace(/\/$/, "/index.html");
    const file = join(folder, path);
    const body = extra[path] ?? (statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined);
    response.writeHead(body === undefined ? 404 : 200, { "content-type": TYPES[extname(path)] ?? "text/plain" });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Runs the `chromium` on the PATH, muted, for the current suite, which belongs in `describeWith(["chromium"], …)`. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram("chromium"), args: FLAGS });
  });
  afterAll(() => browser?.close());
  return {
    /** A fresh page for the current test, which fails if the page throws an error that it does not catch. */
    async open(url: string, options: Parameters<Browser["newPage"]>[0] = {}) {
      const page = await browser.newPage(options);
      const errors: string[] = [];
      page.on("pageerror", (error) => errors.push(error.message));
      onTestFinished(async () => {
        await page.close();
        expect(errors).toEqual([]);
      });
      page.setDefaultTimeout(60_000);
      await page.goto(url);
      return page;
    },
  };
}
