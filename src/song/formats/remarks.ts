import type { Extras, Patch, Remark, Song } from "../types.ts";
import { type Comment, isMapping, type Spot } from "./document.ts";

/** JSON has no comments, so there an owner's remarks are kept under this key. */
export const REMARKS_KEY = "#";

export function isRemark(value: unknown): value is Remark {
  if (!isMapping(value)) return false;
  const { text, place, key = "", index = 0 } = value;
  const isPlace = place === "above" || place === "beside" || place === "end";
  return typeof text === "string" && isPlace && typeof key === "string" && Number.isInteger(index);
}

/** A line that comments can hold on to. */
interface Anchor {
  line: number;
  owner: Extras;
  at: Pick<Remark, "key" | "index">;
}

const childOf = (spot: Spot | undefined, key: string | number): Spot | undefined => spot?.children?.get(key);

function anchorsOf(owner: Extras, spot: Spot | undefined): Anchor[] {
  if (!spot) return [];
  const anchors: Anchor[] = [{ line: spot.line, owner, at: {} }];
  for (const [key, child] of spot.children ?? []) {
    anchors.push({ line: child.line, owner, at: { key: String(key) } });
    if (key !== "patterns") continue;
    for (const [index, { line }] of child.children ?? []) {
      if (line > child.line) anchors.push({ line, owner, at: { key, index: Number(index) } });
    }
  }
  return anchors;
}

function patchAnchors(patch: Patch, spot: Spot | undefined): Anchor[] {
  return patch.flatMap((instrument, index) => {
    const units = childOf(childOf(spot, index), "units");
    const ofUnits = instrument.units.flatMap((unit, at) => anchorsOf(unit, childOf(units, at)));
    return [...anchorsOf(instrument, childOf(spot, index)), ...ofUnits];
  });
}

function songAnchors(song: Song, root: Spot): Anchor[] {
  const score = childOf(root, "score");
  return [
    ...anchorsOf(song, root),
    ...anchorsOf(song.score, score).slice(1),
    ...song.score.tracks.flatMap((track, index) => anchorsOf(track, childOf(childOf(score, "tracks"), index))),
    ...patchAnchors(song.patch, childOf(root, "patch")),
  ];
}

/** A comment on a line of its own goes to what follows it, and any other to what it follows. */
export function attachRemarks(data: Song | Patch, root: Spot, comments: Comment[]): void {
  const anchors = Array.isArray(data) ? patchAnchors(data, childOf(root, "patch")) : songAnchors(data, root);
  anchors.sort((a, b) => a.line - b.line);
  const whole = Array.isArray(data) ? data.at(-1) : data;
  let next = 0;
  for (const { line, text, isAlone } of comments) {
    while (next < anchors.length && anchors[next]!.line <= line) next++;
    const anchor = isAlone ? anchors[next] : (anchors[next - 1] ?? anchors[0]);
    const owner = anchor?.owner ?? whole;
    if (!owner) return;
    const remark: Remark = { text, place: !anchor ? "end" : isAlone ? "above" : "beside", ...anchor?.at };
    owner.remarks ??= [];
    // A value spread over several lines is written on one, which has room for a single comment.
    const previous = owner.remarks.at(-1);
    if (previous?.place === "beside" && previous.key === remark.key && previous.index === remark.index) {
      previous.place = "above";
    }
    owner.remarks.push(remark);
  }
}
