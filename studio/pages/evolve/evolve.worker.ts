import { type Candidate, Evolution, type EvolutionOptions, type Offer, type StoredTaste } from "timbrel/match";
import type { Instrument } from "timbrel/song";
import { answerCalls } from "../../shell/worker-calls.ts";
import { openTaste } from "./stored-taste.ts";

/** The taste comes with each request, since another tab or a reset may have changed it. */
export type Request = { taste: StoredTaste } & (
  | { start: Instrument; options: Omit<EvolutionOptions, "taste"> }
  | { kept: boolean }
);

export interface Reply {
  origin: Candidate;
  offer: Offer;
  /** After an answer. */
  learned: { taste: StoredTaste; dopamine: number } | undefined;
}

let evolution: Evolution;

answerCalls<Request, Reply>((request) => {
  const taste = openTaste(request.taste);
  if ("start" in request) evolution = new Evolution(request.start, request.options);
  evolution.taste = taste;
  const dopamine = "kept" in request ? evolution.answer(request.kept) : undefined;
  const learned = dopamine === undefined ? undefined : { taste: taste.toJSON(), dopamine };
  return { origin: evolution.origin, offer: evolution.next(), learned };
});
