import type { AudioFile } from "../files/decoder.ts";
import { openAudio } from "../files/open-audio.ts";
import { readAll, recordingStream } from "../reading.ts";
import { Sound } from "./sound.ts";

export interface LoadOptions {
  /** Told what is amiss with a file that could still be read, such as a cut-off end. `console.warn` by default. */
  onWarning?: ((message: string) => void) | undefined;
}

/** Decodes a whole file into memory. */
export async function keepAsSound(file: AudioFile, name: string, options: LoadOptions): Promise<Sound> {
  const recording = await readAll(file);
  for (const warning of file.warnings) (options.onWarning ?? console.warn)(`${name}: ${warning}`);
  const { sampleRate, channels, samples } = recording;
  const open = () => recordingStream(recording);
  const description = `loadSound(${JSON.stringify(name)})`;
  return new Sound({ description, sampleRate, channels, frames: samples.length / channels, open });
}

/** The bytes of an audio file of any known format as a sound, at the file's own rate and channels. */
export async function decodeSound(bytes: Uint8Array | ArrayBuffer, options: LoadOptions = {}): Promise<Sound> {
  return keepAsSound(await openAudio(bytes), "audio in memory", options);
}

async function fetchSound(url: string): Promise<Sound> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: the server answered ${response.status}`);
  return keepAsSound(await openAudio(await response.arrayBuffer()), url, {});
}

/** Decoded sounds by name. Sounds never change, so each user of one gets its own stream from the start. */
export class SoundCache {
  readonly #sounds = new Map<string, Sound>();
  readonly #loader: (path: string) => Promise<Sound>;

  /** By default a path is a URL to fetch. `FileCache` of `timbrel/node` reads files. */
  constructor(loader: (path: string) => Promise<Sound> = fetchSound) {
    this.#loader = loader;
  }

  /** Always reads the file again, and then does as `set`. */
  async load(path: string): Promise<Sound> {
    const sound = await this.#loader(path);
    this.set(path, sound);
    return sound;
  }

  /** Keeps a sound under two keys: the path as given, and its last part. */
  set(path: string, sound: Sound): void {
    this.#sounds.set(path, sound).set(path.split(/[/\\]/).at(-1)!, sound);
  }

  has(key: string): boolean {
    return this.#sounds.has(key);
  }

  /** Never reads a file. @throws if nothing is kept under that very key. */
  get(key: string): Sound {
    const sound = this.#sounds.get(key);
    if (!sound) throw new RangeError(`${JSON.stringify(key)} is not in the cache: load it first`);
    return sound;
  }

  /** Removes this key alone; the sound's other key stays. */
  delete(key: string): boolean {
    return this.#sounds.delete(key);
  }

  clear(): void {
    this.#sounds.clear();
  }

  keys(): IterableIterator<string> {
    return this.#sounds.keys();
  }
}
