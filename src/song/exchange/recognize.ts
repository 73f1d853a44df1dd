import { decodeText } from "../text.ts";
import { findMidiHeader } from "./midi-events.ts";

/** Which importer a file needs, by its first bytes. A file too damaged to tell goes by its name, for a fitting error. */
export function foreignFormatOf(bytes: Uint8Array, name = ""): "midi" | "ceol" | undefined {
  if (findMidiHeader(bytes) >= 0) return "midi";
  const start = decodeText(bytes.subarray(0, 128));
  // The format has no signature, but nothing else starts with a bare list of whole numbers.
  if (/^\s*\d\s*,(\s*-?\d+\s*,){3}/.test(start)) return "ceol";
  if (/[:#{]|^---|^4k1/.test(start)) return undefined;
  return /\.midi?$/i.test(name) ? "midi" : /\.ceol$/i.test(name) ? "ceol" : undefined;
}
