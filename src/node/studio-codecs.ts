import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/**
 * The codecs hold LGPL code, so they are never bundled. The studio loads each as it is from `codecs/`: a static build has
 * copies there, and the server takes them from the installed packages. By package: its one self-contained module,
 * relative to its entry.
 */
const MODULES: Record<string, string> = {
  "@audio/decode-mp3": "decode-mp3.js",
  "@audio/decode-opus": "decode-opus.js",
  "@audio/decode-vorbis": "decode-vorbis.js",
  "wasm-media-encoders": "esnext/index.mjs",
};

export interface StudioCodec {
  name: string;
  /** Relative to the studio's page. */
  address: string;
  path: string;
}

export function findStudioCodecs(): StudioCodec[] {
  const { resolve } = createRequire(import.meta.url);
  return Object.entries(MODULES).map(([name, file]) => ({
    name,
    address: `codecs/${name.split("/").at(-1)}.js`,
    path: join(dirname(resolve(name)), file),
  }));
}
