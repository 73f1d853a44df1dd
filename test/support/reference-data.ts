import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { sharedPath } from "./needs.ts";

/** A path in Sointu's reference data. */
export const sointuPath = (...parts: string[]) => sharedPath("reference/sointu", ...parts);

const unzip = (path: string) => new Uint8Array(gunzipSync(readFileSync(sointuPath(path)))).buffer;

export const readFloats = (path: string) => new Float32Array(unzip(path));
export const readWords = (path: string) => new Int16Array(unzip(path));

/** Sointu allows 200. Its own Go engine needs 26, so more than that is a difference and not rounding. */
export const MAX_OFF_SAMPLES = 26;

/** Sointu's rule: a stereo sample is off if it is over `tolerance` from the expected frame and both its neighbours. */
export function countOffSamples(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance = 0.01) {
  let off = 0;
  for (let i = 0; i < expected.length; i++) {
    const sample = actual[i];
    const near =
      Math.abs(sample - expected[i]) <= tolerance ||
      Math.abs(sample - expected[i - 2]) <= tolerance ||
      Math.abs(sample - expected[i + 2]) <= tolerance;
    if (!near) off++;
  }
  return off;
}

/** Compares stereo samples with a recorded fingerprint, using the tool that made it; or with as much as they cover. */
export async function compareFingerprint(samples: Float32Array, path: string, { isExcerpt = false } = {}) {
  const tool = await import(pathToFileURL(sharedPath("tools/fingerprint.mjs")).href);
  const heard = tool.fingerprint({ channels: 2, samples });
  const recorded = tool.readFingerprint(sointuPath(path));
  const excerpt = { frames: heard.frames, levels: recorded.levels.slice(0, heard.levels.length) };
  const result = tool.compare(heard, isExcerpt ? excerpt : recorded);
  return result as { matches: boolean; sameLength: boolean; meanDb: number; shareOver3Db: number };
}
