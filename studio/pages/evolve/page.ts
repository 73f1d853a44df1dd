import type { Page } from "../page.ts";

export default { title: "Evolve", order: 30, load: () => import("./view.tsx") } satisfies Page;
