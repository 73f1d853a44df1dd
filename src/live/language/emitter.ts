import type { Process } from "./process.ts";

export interface EventPayloads {
  fork: Process;
  ended: { proc: Process; time: number };
  stop: { proc: Process };
}

export type EventHandlers = { [Type in keyof EventPayloads]: (payload: EventPayloads[Type]) => void } & {
  "*": (type: keyof EventPayloads, payload: EventPayloads[keyof EventPayloads]) => void;
};

type Handler = (...args: unknown[]) => void;

/** Delivers events later, so that no handler runs inside the scheduler. */
export class Emitter {
  readonly #handlers = new Map<string, Handler[]>();

  on<Type extends keyof EventHandlers>(type: Type, handler: EventHandlers[Type]): void {
    this.#handlers.set(type, [...(this.#handlers.get(type) ?? []), handler as Handler]);
  }

  off<Type extends keyof EventHandlers>(type: Type, handler: EventHandlers[Type]): void {
    this.#handlers.set(type, this.#handlers.get(type)?.filter((each) => each !== handler) ?? []);
  }

  /** @internal */
  emit(type: keyof EventPayloads, payload: unknown): void {
    for (const handler of this.#handlers.get(type) ?? []) queueMicrotask(() => handler(payload));
    for (const handler of this.#handlers.get("*") ?? []) queueMicrotask(() => handler(type, payload));
  }
}
