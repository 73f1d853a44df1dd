import type { ComponentType } from "preact";
import type { Studio } from "../studio.ts";

/** A file that was dropped on the window, or chosen with Open. */
export interface Drop {
  file: File;
  /** Whether its first bytes are those of an audio file. */
  isAudio: boolean;
  /** The index of the instrument that it was dropped on, if any. */
  instrument: number | undefined;
}

/** Why a page was brought up, if not by its tab. Each is a new object, so it can be the dependency of an effect. */
export type Arrival = ({ kind: "drop" } & Drop) | { kind: "link"; text: string };

export interface PageProps {
  studio: Studio;
  /** A page stays mounted, but hidden, once it has been shown. */
  active: boolean;
  arrival: Arrival | undefined;
}

/** The default export of `pages/ID/page.ts`. It is part of the first download, so it imports only types. */
export interface Page {
  title: string;
  /** Its place among the tabs. The song's is 0. */
  order: number;
  load(): Promise<{ default: ComponentType<PageProps> }>;
  /** Whether the page wants this file. It is then shown, with the drop as its `arrival`. */
  claims?(drop: Drop): boolean;
  /** Runs at start-up, for commands that are needed before the page has been shown. */
  setup?(studio: Studio): void;
}
