import { inSource, plainLines } from "../errors.ts";
import { parseJson } from "./json-syntax.ts";
import { readJsonWeights } from "./parse-json.ts";
import { readTextWeights } from "./parse-text.ts";
import type { NetworkWeights } from "./types.ts";

export interface ReadWeightsOptions {
  /** The file's name, for messages. */
  source?: string;
  /** Turns the unpacked bytes into text. Unless given, they are UTF-16 if marked so, or else UTF-8 or Windows-1252. */
  decode?(bytes: Uint8Array): string;
}

/** Half the longest string that V8 can hold. */
const MOST_BYTES = 2 ** 28;
const TOO_LARGE = `a weight file can hold at most ${MOST_BYTES / 2 ** 20} MB of text`;

/** Reads the JSON of any version of emergent, or the tagged text of the C++ one. */
export function parseWeights(text: string, { source }: ReadWeightsOptions = {}): NetworkWeights {
  return inSource(source, () => {
    const clean = plainLines(text);
    const first = /\S/.exec(clean)?.[0];
    if (first === "<") return readTextWeights(clean);
    if (first === "{") return readJsonWeights(parseJson(clean));
    throw new SyntaxError(first ? 'line 1: a weight file starts with "{" or "<Fmt TEXT>"' : "the file is empty");
  });
}

async function gunzip(bytes: Uint8Array): Promise<Uint8Array | string> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  const reader = new Blob([bytes.slice()]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      length += next.value.length;
      if (length > MOST_BYTES) return reader.cancel().then(() => TOO_LARGE);
      chunks.push(next.value);
    }
  } catch {
    return `the gzip data is damaged or cut short, after ${length} bytes of text`;
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function decode(bytes: Uint8Array): string {
  const marked = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]!];
  const text = new TextDecoder(marked).decode(bytes);
  return marked || !text.includes("\ufffd") ? text : new TextDecoder("windows-1252").decode(bytes);
}

/** Reads the bytes of a weight file, gzipped or not, whatever its name says. */
export async function readWeights(bytes: Uint8Array, options: ReadWeightsOptions = {}): Promise<NetworkWeights> {
  const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const plain = bytes.length > MOST_BYTES ? TOO_LARGE : isPacked ? await gunzip(bytes) : bytes;
  const text = inSource(options.source, () => {
    if (typeof plain === "string") throw new RangeError(plain);
    return (options.decode ?? decode)(plain);
  });
  return parseWeights(text, options);
}
