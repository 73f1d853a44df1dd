import { nameInstrument, type Settings } from "../back-end.ts";
import type { Plan } from "../plan/plan.ts";
import { isSampler } from "../plan/tables.ts";
import { hasSpeed, type Job } from "./player.ts";
import { embedSamples, LEAD_IN, runsSamplesBackwards } from "./samples.ts";

/** Engines round a `speed` differently, so a player may run a little longer than the render that measured it. */
const SLACK = 1.01;

/** How long a song with a `speed` unit lasts, found by playing it. This also refuses one that stalls. */
export async function countFrames({ song }: Plan, samples: Int16Array | undefined): Promise<number> {
  const { renderSong } = await import("../../synth/render-song.ts");
  const stream = renderSong(song, { samples });
  const block = new Float32Array(65536);
  let frames = 0;
  for (let count = stream.read(block); count > 0; count = stream.read(block)) frames += count;
  return frames;
}

export function silentSampleWarnings({ parts }: Pick<Plan, "parts">, bank: Int16Array | undefined): string[] {
  const players = bank ? [] : parts.filter((part) => part.steps.some(isSampler));
  return players.map((part) => `${nameInstrument(part)} plays samples, which are silent without a sample bank`);
}

/** `frames` is for a song whose length a `speed` unit changes. */
export function createJob(plan: Plan, settings: Settings, frames: number = plan.rows * plan.ticksPerRow): Job {
  const leadIn = runsSamplesBackwards(plan.parts) ? LEAD_IN : 0;
  return { plan, settings, frames, samples: settings.samples && embedSamples(plan.parts, settings.samples, leadIn) };
}

export async function prepareJob(plan: Plan, settings: Settings): Promise<Job> {
  if (!hasSpeed(plan) || settings.isSketch) return createJob(plan, settings);
  return createJob(plan, settings, Math.ceil((await countFrames(plan, settings.samples)) * SLACK) + 4096);
}
