import type { Page } from "../page.ts";

export default { title: "Song", order: 0, load: () => import("./view.tsx") } satisfies Page;
