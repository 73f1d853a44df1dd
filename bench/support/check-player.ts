// A program: exports one song for one target, plays it, and prints the comparison with Sointu's fingerprint as JSON.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { exportSong } from "timbrel/export";
import { readSong } from "timbrel/song";
import { findShared } from "./measure.ts";
import { brotli } from "./players.ts";
import { TARGETS } from "./targets.ts";

const [target, path, folder] = process.argv.slice(2) as [string, string, string];
const tool = await import(pathToFileURL(findShared("tools/fingerprint.mjs")!).href);
const [options, play] = TARGETS[target]!;
const exported = await exportSong(readSong(readFileSync(path)), { ...options, compress: brotli });
const heard = tool.fingerprint({ channels: 2, samples: await play(exported, folder) });
const { matches, meanDb } = tool.compare(heard, tool.readFingerprint(path.replace(/yml$/, "json.gz")));
console.log(JSON.stringify({ bytes: exported.compressedSize, matches, meanDb }));
