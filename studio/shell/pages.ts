import type { Arrival, Page } from "../pages/page.ts";

export interface ShownPage {
  id: string;
  arrival?: Arrival | undefined;
}

const modules = import.meta.glob<Page>("../pages/*/page.ts", { eager: true, import: "default" });

/** In the order of their tabs. A page's id is the name of its folder. */
export const PAGES: readonly (Page & { id: string })[] = Object.entries(modules)
  .map(([path, page]) => ({ ...page, id: path.split("/").at(-2)! }))
  .sort((a, b) => a.order - b.order);
