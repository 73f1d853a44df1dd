import type { Song } from "../song/types.ts";
import { ExportError } from "./back-end.ts";
import { type ExportOptions, loadBackEnd, settingsFrom } from "./export-song.ts";
import { createStep, type Part, type Plan, planSong, type Step } from "./plan/plan.ts";
import { HOLD } from "./plan/score.ts";
import { simplifyParts } from "./plan/simplify.ts";
import { stackEffectOf, usageOf } from "./plan/usage.ts";

/** Each cost is how many compressed bytes smaller the player gets without that one thing, so costs do not add up. */
export interface Costs {
  /** The compressed size that the costs are taken from: that of the player with no search. */
  total: number;
  score: number;
  /** In the order of the patch. Their notes count as score. Undefined where the rest cannot be exported alone. */
  instruments: { name: string; bytes: number | undefined }[];
  /** The dearest first. */
  units: { type: string; count: number; bytes: number | undefined }[];
}

/** The cheapest steps that change the depth of the stack as much as `steps` do. */
function standInsFor(steps: Step[]): Step[] {
  const growth = steps.map(stackEffectOf).reduce((sum, { inputs, outputs }) => sum + outputs - inputs, 0);
  const unit = { type: growth > 0 ? "loadval" : "pop", parameters: { value: 64 } };
  return Array.from({ length: Math.abs(growth) }, () => createStep(unit, steps[0]!.index, 0));
}

function withoutSteps(song: Song, goes: (step: Step, part: Part) => boolean, keepsDepth: boolean): Plan {
  const plan = planSong(song);
  const replace = keepsDepth ? standInsFor : () => [];
  for (const part of plan.parts) {
    part.steps = part.steps.every((step) => goes(step, part))
      ? replace(part.steps)
      : part.steps.flatMap((step) => (goes(step, part) ? replace([step]) : [step]));
  }
  const kept = new Set(plan.parts.flatMap((part) => part.steps));
  for (const step of kept) step.feeds = step.feeds.filter((feed) => kept.has(feed.step));
  return { ...plan, parts: simplifyParts(plan.parts) };
}

/**
 * What the score, each instrument and each type of unit add to a player.
 * @throws SongError if the song has errors, and ExportError if the target cannot play it.
 */
export async function measureCosts(song: Song, options: ExportOptions): Promise<Costs> {
  const settings = { ...settingsFrom(options), trials: 0, isSketch: true };
  const backEnd = await loadBackEnd({ ...options, optimize: "size" });
  const sizeOf = async (plan: Plan): Promise<number> => settings.compress((await backEnd.player(plan, settings)).bytes);
  const plan = planSong(song);
  const total = await sizeOf(plan);
  // An x86 player grows with the depth of its stack.
  const keepsDepth = options.arch === "386" || options.arch === "amd64";
  const costWithout = async (goes: (step: Step, part: Part) => boolean): Promise<number | undefined> => {
    try {
      // Without a cheap unit, the rest may well compress worse.
      return Math.max(0, total - (await sizeOf(withoutSteps(song, goes, keepsDepth))));
    } catch (error) {
      if (error instanceof ExportError) return undefined;
      throw error;
    }
  };

  const silent = plan.lanes.map((lane) => ({ ...lane, notes: lane.notes.map(() => HOLD) }));
  const costs: Costs = { total, score: total - (await sizeOf({ ...plan, lanes: silent })), instruments: [], units: [] };
  for (const { name, index } of plan.parts) {
    costs.instruments.push({ name, bytes: await costWithout((_, part) => part.index === index) });
  }
  for (const { type, steps } of usageOf(plan.parts).values()) {
    costs.units.push({ type, count: steps.length, bytes: await costWithout((step) => step.type === type) });
  }
  costs.units.sort((a, b) => (b.bytes ?? 0) - (a.bytes ?? 0));
  return costs;
}
