import type { Candidate, Offer } from "timbrel/match";
import type { Instrument } from "timbrel/song";
import { Value } from "../../model/value.ts";
import { WorkerCalls } from "../../shell/worker-calls.ts";
import type { Studio } from "../../studio.ts";
import type { Reply, Request } from "./evolve.worker.ts";
import { storedTaste } from "./stored-taste.ts";

export interface Keep extends Candidate {
  /** The instrument of the song that it is a variation of. */
  source: Instrument;
}

export interface Round {
  source: Instrument;
  origin: Candidate;
  offer: Offer;
  number: number;
}

export interface BreederState {
  round: Round | undefined;
  isBusy: boolean;
  /** Newest first. Keeps outlast a new start, so that none is lost by it. */
  keeps: readonly Keep[];
  dopamines: readonly { dopamine: number; kept: boolean }[];
}

/** Runs an evolution in a worker, and stores what it learns. */
export class Breeder {
  readonly state = new Value<BreederState>({ round: undefined, isBusy: false, keeps: [], dopamines: [] });
  readonly #studio: Studio;
  readonly #worker = new WorkerCalls<Request, Reply>(
    () => new Worker(new URL("./evolve.worker.ts", import.meta.url), { type: "module" }),
  );

  constructor(studio: Studio) {
    this.#studio = studio;
  }

  /** Resolves with the first offer, or with nothing if it is still busy with the last request. */
  async start(source: Instrument, options: { amount: number; note: number }): Promise<Offer | undefined> {
    const seed = Math.floor(Math.random() * 2 ** 32);
    const reply = await this.#ask({
      taste: storedTaste(this.#studio).get(),
      start: source,
      options: { ...options, seed },
    });
    if (reply) this.update({ round: { source, origin: reply.origin, offer: reply.offer, number: 1 } });
    return reply?.offer;
  }

  async answer(kept: boolean): Promise<Offer | undefined> {
    const { round, isBusy, keeps } = this.state.get();
    if (!round || isBusy) return undefined;
    const { source, offer, number } = round;
    const name = `${source.name || "Instrument"} ${keeps.length + 1}`;
    if (kept) this.update({ keeps: [{ ...offer, instrument: { ...offer.instrument, name }, source }, ...keeps] });
    const stored = storedTaste(this.#studio);
    const { learned, offer: next } = (await this.#ask({ taste: stored.get(), kept }))!;
    stored.set(learned!.taste);
    const dopamines = [...this.state.get().dopamines, { dopamine: learned!.dopamine, kept }];
    this.update({ round: { ...round, offer: next, number: number + 1 }, dopamines });
    return next;
  }

  update(changes: Partial<BreederState>): void {
    this.state.set({ ...this.state.get(), ...changes });
  }

  async #ask(request: Request): Promise<Reply | undefined> {
    if (this.state.get().isBusy) return undefined;
    this.update({ isBusy: true });
    try {
      return await this.#worker.call(request);
    } catch (error) {
      this.update({ round: undefined });
      throw error;
    } finally {
      this.update({ isBusy: false });
    }
  }
}
