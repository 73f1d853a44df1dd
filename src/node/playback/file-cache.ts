import { readdirSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { keepAsSound, type LoadOptions, SoundCache } from "../../audio/sounds/cache.ts";
import type { Sound } from "../../audio/sounds/sound.ts";
import { fromSamples } from "../../audio/sounds/sources.ts";
import { openAudioFile } from "../audio-files/open-audio-file.ts";

export const AUDIO_EXTENSIONS: readonly string[] = [
  ...["wav", "wave", "rf64", "aif", "aiff", "aifc"],
  ...["flac", "mp3", "ogg", "oga", "opus"],
];

const FILES_AT_ONCE = 8;

/** An audio file of any known format as a sound in memory, at the file's own rate and channels. */
export async function loadSound(path: string, options: LoadOptions = {}): Promise<Sound> {
  return keepAsSound(await openAudioFile(path), path, options);
}

export interface LoadFolderOptions {
  /** Opens nothing, and keeps one silent frame under the same keys: a quick start while developing. */
  blank?: boolean | undefined;
  /** The extensions to take, without dots, in any letter case. By default those of the built-in formats. */
  extensions?: readonly string[] | undefined;
}

/** The files directly in a folder that have one of the extensions, sorted. Hidden ones are left out. */
export function filesIn(folder: string, extensions: readonly string[]): string[] {
  const wanted = new Set(extensions.map((extension) => `.${extension.toLowerCase()}`));
  return readdirSync(folder)
    .filter((name) => !name.startsWith(".") && wanted.has(extname(name).toLowerCase()))
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => !statSync(path, { throwIfNoEntry: false })?.isDirectory());
}

/** A cache of sounds from files. */
export class FileCache extends SoundCache {
  constructor(options: LoadOptions = {}) {
    super((path) => loadSound(path, options));
  }

  /**
   * Loads the audio files directly in a folder, and returns their paths. All are tried; then the error of the first
   * that failed is thrown.
   */
  async loadFolder(folder: string, options: LoadFolderOptions = {}): Promise<string[]> {
    const paths = filesIn(folder, options.extensions ?? AUDIO_EXTENSIONS);
    if (options.blank) {
      for (const path of paths) this.set(path, fromSamples([0, 0], { channels: 2 }));
      return paths;
    }
    const results: PromiseSettledResult<Sound>[] = [];
    for (let start = 0; start < paths.length; start += FILES_AT_ONCE) {
      const batch = paths.slice(start, start + FILES_AT_ONCE);
      results.push(...(await Promise.allSettled(batch.map((path) => this.load(path)))));
    }
    const failure = results.find((result) => result.status === "rejected");
    if (failure) throw failure.reason;
    return paths;
  }
}

/** A cache for the parts of a program to share. */
export const defaultCache: FileCache = /* @__PURE__ */ new FileCache();
