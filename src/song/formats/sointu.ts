import { fileError, type Source, setSource } from "../problems.ts";
import type { Patch, SongFile } from "../types.ts";
import { decodePatch, decodeSong } from "./decode.ts";
import { isMapping, type Mapping, nearestSpot, type Spot, type TextDocument } from "./document.ts";
import { type Context, describe } from "./fields.ts";
import { decodeSongOf2020, isLayoutOf2020, spotsOf2020 } from "./layout-2020.ts";
import { attachRemarks } from "./remarks.ts";

const hasKey = (value: unknown, keys: RegExp): value is Mapping =>
  isMapping(value) && Object.keys(value).some((key) => keys.test(key));

const around = (key: string | number, spot: Spot): Spot => ({ line: spot.line, children: new Map([[key, spot]]) });

/** `arrange` moves the file's spots to where a song of the current layout would have them. */
function createContext(document: TextDocument, name: string | undefined, arrange = (root: Spot) => root): Context {
  let arranged: Spot | undefined;
  const spots = (): Spot => (arranged ??= arrange(document.spots()));
  const source: Source = { name, lineOf: (path) => nearestSpot(spots(), path).line };
  return { source, spots, patch: [] };
}

function readSongIn(document: TextDocument, root: Mapping, name: string | undefined): SongFile {
  const isOld = isLayoutOf2020(root);
  const context = createContext(document, name, isOld ? spotsOf2020 : undefined);
  const song = isOld ? decodeSongOf2020(context, root) : decodeSong(context, root);
  if (document.comments.length > 0) attachRemarks(song, context.spots(), document.comments);
  setSource(song, context.source);
  setSource(song.patch, context.source);
  return { kind: "song", format: document.format, song };
}

function readInstruments(document: TextDocument, stored: unknown[], context: Context): Patch {
  const patch = decodePatch(context, stored);
  if (document.comments.length > 0) attachRemarks(patch, context.spots(), document.comments);
  setSource(patch, context.source);
  return patch;
}

/** Tells a song, an instrument and a bare list of instruments apart by their keys. */
export function decodeDocument(document: TextDocument, name: string | undefined): SongFile {
  const { value, format } = document;
  if (hasKey(value, /^units$/i) && !hasKey(value, /^(?:score|patch|tracks)$/i)) {
    const context = createContext(document, name, (root) => around("patch", around(0, root)));
    const instrument = readInstruments(document, [value], context)[0]!;
    instrument.numVoices ||= 1;
    setSource(instrument, context.source);
    return { kind: "instrument", format, instrument };
  }
  if (hasKey(value, /^(?:bpm|rowsperbeat|score|patch|tracks)$/i)) return readSongIn(document, value, name);
  if (Array.isArray(value) && hasKey(value[0], /^units$/i)) {
    const context = createContext(document, name, (root) => around("patch", root));
    return { kind: "patch", format, patch: readInstruments(document, value, context) };
  }
  if (value === undefined || value === null) throw fileError("the file is empty", name, 1);
  const found = isMapping(value) ? "has none of these" : `holds only ${describe(value)}`;
  throw fileError(`a song has bpm, score and patch, and an instrument has units, but the file ${found}`, name, 1);
}
