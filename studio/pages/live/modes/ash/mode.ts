import type { Mode } from "../../mode.ts";

export default { title: "Patterns", order: 0, load: () => import("./language.tsx") } satisfies Mode;
