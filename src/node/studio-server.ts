import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { foreignFormatOf } from "../song/exchange/recognize.ts";
import { LIMITS } from "../song/limits.ts";
import { readSong, readSongFile } from "../song/read.ts";
import { readSongBytes } from "./song-files.ts";
import { findStudioCodecs } from "./studio-codecs.ts";
import { writeWholeFile } from "./whole-file.ts";

export interface StudioServerOptions {
  /** The one file that the studio may read and write. A YAML or JSON file need not exist yet. */
  song?: string | undefined;
  /** 0 is any free one. By default the first free one from 4747 on. */
  port?: number | undefined;
}

export interface StudioServer {
  url: string;
  close(): void;
}

/** A browser keeps work by address, so the port should be the same from day to day. */
const USUAL_PORT = 4747;
const PORTS_TRIED = 20;
const LOOPBACK = "127.0.0.1";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".wasm": "application/wasm",
};

const FORMATS: Record<string, "yaml" | "json"> = { ".yml": "yaml", ".yaml": "yaml", ".json": "json" };

const HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  "content-security-policy": "frame-ancestors 'none'",
};

interface Reply {
  status: number;
  body?: string | Uint8Array;
  headers?: Record<string, string>;
}

interface SongFile {
  path: string;
  /** A tab that was opened for another file cannot write to this one. */
  id: string;
  name: string;
  /** Absent unless the file holds a Sointu song: saving must not replace a MIDI file or an instrument. */
  format: "yaml" | "json" | undefined;
}

const digest = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex").slice(0, 24);
const versionOf = (bytes: Uint8Array): string => `"${digest(bytes)}"`;
const bytesOf = (path: string): Uint8Array => (existsSync(path) ? readSongBytes(path) : new Uint8Array());

function describeSong(given: string): SongFile {
  const path = resolve(given);
  const format = FORMATS[extname(path).toLowerCase()];
  const isNew = format && !statSync(path, { throwIfNoEntry: false })?.size && existsSync(dirname(path));
  const bytes = isNew ? undefined : readSongBytes(path);
  const isSong = !bytes || (!foreignFormatOf(bytes, path) && readSongFile(bytes, { name: given }).kind === "song");
  return { path, id: digest(path), name: basename(path), format: isSong ? format : undefined };
}

/** The studio's files by their addresses. All are read now, so no request ever names a path on the disk. */
function loadFiles(song: SongFile | undefined): Map<string, Reply> {
  const folder = fileURLToPath(new URL("studio", import.meta.url));
  if (!existsSync(folder)) throw new Error('the studio has not been built: run "npm run build"');
  const files = new Map<string, Reply>();
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (!statSync(path).isFile()) continue;
    const headers = { "content-type": TYPES[extname(name)] ?? "application/octet-stream" };
    files.set(`/${name.replaceAll(sep, "/")}`, { status: 200, body: readFileSync(path), headers });
  }
  for (const { address, path } of findStudioCodecs()) {
    files.set(`/${address}`, { status: 200, body: readFileSync(path), headers: { "content-type": TYPES[".js"]! } });
  }
  const page = files.get("/index.html")!;
  if (song) {
    const description = encodeURIComponent(JSON.stringify({ id: song.id, name: song.name, format: song.format }));
    page.body = String(page.body).replace("</head>", `<meta name="timbrel-song" content="${description}"></head>`);
  }
  return files.set("/", page);
}

/** A page elsewhere can make a browser send requests here, even under a name of its own that it points at loopback. */
function isOurs({ headers: { host = "", origin }, socket }: IncomingMessage): boolean {
  const port = socket.localPort === 80 ? "" : `:${socket.localPort}`;
  return [LOOPBACK + port, `localhost${port}`].includes(host) && (origin === undefined || origin === `http://${host}`);
}

async function save(song: SongFile, request: IncomingMessage): Promise<Reply> {
  if (!song.format) return { status: 405, body: `${song.name} is not a Sointu song, so it is only read.` };
  if (!(Number(request.headers["content-length"]) <= LIMITS.fileBytes)) {
    return { status: 413, body: `A song file must state its size, of up to ${LIMITS.fileBytes / 2 ** 20} MiB.` };
  }
  const bytes = Buffer.concat(await request.toArray());
  try {
    readSong(bytes, { name: song.name });
  } catch (error) {
    return { status: 400, body: (error as Error).message };
  }
  const expected = request.headers["if-match"];
  if (expected !== "*" && expected !== versionOf(bytesOf(song.path))) {
    return { status: 412, body: `${song.name} has been changed, by another tab or program, since it was opened here.` };
  }
  writeWholeFile(song.path, bytes);
  return { status: 204, headers: { etag: versionOf(bytes) } };
}

async function answer(request: IncomingMessage, files: Map<string, Reply>, song: SongFile | undefined): Promise<Reply> {
  if (!isOurs(request)) return { status: 403, body: "The studio answers only its own pages." };
  const path = request.url!.replace(/\?.*/s, "");
  const isSong = song !== undefined && path === `/song/${song.id}`;
  if (isSong && request.method === "PUT") return save(song, request);
  if (!isSong && path.startsWith("/song/")) return { status: 404, body: "The studio no longer serves that song." };
  if (request.method !== "GET" && request.method !== "HEAD") return { status: 405, body: "That cannot be done here." };
  if (!isSong) return files.get(path) ?? { status: 404, body: "There is no such page." };
  const bytes = bytesOf(song.path);
  return { status: 200, body: bytes, headers: { etag: versionOf(bytes), "content-type": "application/octet-stream" } };
}

function send(response: ServerResponse, { status, body, headers }: Reply): void {
  response.writeHead(status, { ...HEADERS, "content-type": "text/plain; charset=utf-8", ...headers }).end(body);
}

async function listen(server: Server, wanted: number | undefined): Promise<void> {
  for (let port = wanted ?? USUAL_PORT; ; port++) {
    try {
      await once(server.listen(port, LOOPBACK), "listening");
      return;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EADDRINUSE" && wanted === undefined && port < USUAL_PORT + PORTS_TRIED) continue;
      const cause = { EADDRINUSE: "is in use", EACCES: "needs more rights" }[code ?? ""];
      throw cause ? new Error(`port ${port} ${cause}: choose another with --port`) : error;
    }
  }
}

/** Serves the studio on loopback. @throws if `song` cannot be read, or the port cannot be had. */
export async function serveStudio(options: StudioServerOptions = {}): Promise<StudioServer> {
  const song = options.song === undefined ? undefined : describeSong(options.song);
  const files = loadFiles(song);
  const server = createServer((request, response) => {
    answer(request, files, song).then(
      (reply) => send(response, reply),
      (error: Error) => send(response, { status: 500, body: error.message }),
    );
  });
  await listen(server, options.port);
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  return { url, close: () => server.close().closeAllConnections() };
}
