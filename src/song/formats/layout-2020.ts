import { LIMITS } from "../limits.ts";
import type { Patch, Song } from "../types.ts";
import { isStereo, parameterOf, WAVES } from "../units.ts";
import { firstVoices } from "../wiring.ts";
import { decodePattern, decodeSong } from "./decode.ts";
import { assertBounded, isMapping, type Mapping, type Spot, valueAt } from "./document.ts";
import { type Context, Fields, fail, integersOf } from "./fields.ts";

export const isLayoutOf2020 = (root: Mapping): boolean =>
  valueAt(root, "tracks") !== undefined && valueAt(root, "score") === undefined;

/** The spots of the old layout, moved to where the current one has the same values. */
export function spotsOf2020(root: Spot): Spot {
  const children = new Map(root.children);
  const [tracks, patch] = [children.get("tracks"), children.get("patch")];
  for (const track of tracks?.children?.values() ?? []) {
    const sequence = track.children?.get("sequence");
    if (sequence) track.children!.set("order", sequence).delete("sequence");
  }
  children.delete("tracks");
  if (tracks) children.set("score", { line: tracks.line, children: new Map([["tracks", tracks]]) });
  if (patch) children.set("patch", patch.children?.get("instruments") ?? patch);
  return { line: root.line, children };
}

function decodePatterns(fields: Fields, hold: number): number[][] | undefined {
  return fields.list("patterns")?.map((stored, index) => {
    const pattern = decodePattern(fields.context, [...fields.path, "patterns", index], stored);
    return pattern.map((note) => (note === hold ? 1 : note));
  });
}

interface OldTrack {
  fields: Fields;
  sequence: number[];
  own: number[][] | undefined;
}

/** Each track gets the shared patterns that it plays. The first also keeps those that no track plays. */
function shareOut(tracks: OldTrack[], shared: number[][]): Mapping[] {
  const played = new Set(tracks.flatMap(({ sequence }) => sequence));
  const unplayed = [...shared.keys()].filter((index) => !played.has(index));
  return tracks.map(({ fields, sequence, own }, track) => {
    const rest = Object.fromEntries(fields.rest());
    if (own) return { ...rest, order: sequence, patterns: own };
    const kept = [...new Set([...sequence.filter((index) => shared[index]), ...(track === 0 ? unplayed : [])])];
    const renumbered = new Map(kept.map((index, position) => [index, position]));
    const order = sequence.map((index) => renumbered.get(index) ?? -1);
    return { ...rest, order, patterns: kept.map((index) => shared[index]) };
  });
}

/** Old sends name a unit by its index, and a voice of the whole patch. */
function aimSendsByIds(patch: Patch): void {
  const starts = firstVoices(patch);
  let lastId = patch.flatMap(({ units }) => units).reduce((largest, { id = 0 }) => Math.max(largest, id), 0);
  patch.forEach(({ units }, own) => {
    for (const send of units) {
      if (send.type !== "send" || send.parameters.target !== undefined) continue;
      const { unit = 0, voice = 0, ...parameters } = send.parameters;
      const instrument = voice === 0 ? own : starts.findLastIndex((start) => start < voice);
      const voiceInTarget = voice === 0 ? 0 : voice - (starts[instrument] ?? 0);
      const target = voiceInTarget <= (patch[instrument]?.numVoices ?? 0) ? patch[instrument]?.units[unit] : undefined;
      if (target) target.id ??= ++lastId;
      const isOnlyVoice = instrument !== own && patch[instrument]?.numVoices === 1;
      send.parameters = { ...parameters, target: target?.id ?? 0, voice: target && !isOnlyVoice ? voiceInTarget : 0 };
    }
  });
}

/** The earliest files keep delay times and samples in tables beside the instruments, and units hold indexes into them. */
function inlineTables(song: Song, context: Context): void {
  const fields = new Fields(context, ["patch"], "the patch", song.unknown ?? {});
  const times = fields.integers("delaytimes");
  const samples = fields.list("sampleoffsets") ?? [];
  let lines = 0;
  for (const unit of song.patch.flatMap(({ units }) => units)) {
    if (unit.type === "delay" && !unit.varargs && unit.parameters.count) {
      const { delay: first = 0, count, ...parameters } = unit.parameters;
      const varargs = times.slice(first, first + count * (isStereo(unit) ? 2 : 1));
      lines += varargs.length;
      if (lines > LIMITS.delayLines)
        fail(context, ["patch"], `the patch is past the limit of ${LIMITS.delayLines} delay lines`);
      Object.assign(unit, { parameters }, varargs.length > 0 && { varargs });
    }
    const isSample = unit.type === "oscillator" && unit.parameters.type === WAVES.sample;
    const stored = isSample ? samples[parameterOf(unit, "color")] : undefined;
    if (!stored) continue;
    const sample = new Fields(context, ["patch"], "a sample", stored);
    const [samplestart, loopstart, looplength] = ["start", "loopstart", "looplength"].map(
      (key) => sample.integer(key) ?? 0,
    );
    Object.assign(unit.parameters, { samplestart, loopstart, looplength });
  }
  if (fields.rest().length > 0) song.unknown = Object.fromEntries(fields.rest());
  else delete song.unknown;
}

export function decodeSongOf2020(context: Context, stored: Mapping): Song {
  const fields = new Fields(context, [], "a song", stored);
  const hold = fields.integer("hold") || 1;
  const shared = decodePatterns(fields, hold) ?? [];
  const old = (fields.list("tracks") ?? []).map((track, index): OldTrack => {
    const each = new Fields(context, ["score", "tracks", index], "a track", track);
    const listed = each.list("sequence") ?? each.list("order") ?? [];
    const sequence = integersOf(context, [...each.path, "order"], "sequence", listed);
    return { fields: each, sequence, own: decodePatterns(each, hold) };
  });
  const score = {
    rowsperpattern: fields.integer("rowsperpattern") ?? (shared[0] ?? old[0]?.own?.[0])?.length,
    length: old[0]?.sequence.length,
    tracks: shareOut(old, shared),
  };
  const patch = fields.take("patch");
  const besideInstruments = isMapping(patch)
    ? Object.entries(patch).filter(([key]) => !/^instruments$/i.test(key))
    : [];
  const current = {
    ...(fields.truth("output16bit") ? { output16bit: true } : {}),
    ...Object.fromEntries([...besideInstruments, ...fields.rest()]),
    score,
    patch: isMapping(patch) ? valueAt(patch, "instruments") : patch,
  };
  assertBounded(current, context.source.name);
  const song = decodeSong(context, current);
  aimSendsByIds(song.patch);
  inlineTables(song, context);
  return song;
}
