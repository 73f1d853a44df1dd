import { type Effect, effects } from "./effects.ts";
import type { Handler } from "./handler.ts";
import { type Routing, routing } from "./routing.ts";
import { type Source, sources } from "./sources.ts";

export type Kind = Source | Effect | Routing;
export type Handlers = Record<Kind, Handler>;

/** A library's opcodes follow this order, so changing it changes the format of its patches. */
export const createHandlers = (): Handlers => ({ ...routing(), ...effects(), ...sources() });
