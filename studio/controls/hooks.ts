import { createContext } from "preact";
import { useContext, useEffect, useLayoutEffect, useReducer, useRef } from "preact/hooks";
import type { Command } from "../model/commands.ts";
import type { Value } from "../model/value.ts";
import type { Studio } from "../studio.ts";

export const StudioContext = createContext<Studio | undefined>(undefined);

export const useStudio = (): Studio => useContext(StudioContext)!;

/** A value, or a part of it. The component is drawn again when that changes. */
export function useValue<T>(value: Value<T>): T;
export function useValue<T, Part>(value: Value<T>, select: (value: T) => Part): Part;
export function useValue<T>(value: Value<T>, select = (whole: T): unknown => whole): unknown {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const latest = useRef({ select, part: undefined as unknown });
  latest.current = { select, part: select(value.get()) };
  useLayoutEffect(() => {
    const check = (): void => {
      if (!Object.is(latest.current.select(value.get()), latest.current.part)) redraw();
    };
    check();
    return value.subscribe(check);
  }, [value]);
  return latest.current.part;
}

/** Offers commands while the component is mounted. Each runs as it was last rendered, so it sees current state. */
export function useCommands(commands: readonly Command[]): void {
  const studio = useStudio();
  const latest = useRef(commands);
  latest.current = commands;
  useEffect(() => {
    const current = (id: string): Command | undefined => latest.current.find((command) => command.id === id);
    return studio.commands.add(
      latest.current.map((command) => ({ ...command, run: () => current(command.id)?.run() })),
    );
  }, [studio]);
}
