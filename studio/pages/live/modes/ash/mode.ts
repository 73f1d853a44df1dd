import type { Mode } from "../../mode.ts";

export default { title: "Patterns", order: 0, files: /\.ash$/i, load: () => import("./language.tsx") } satisfies Mode;
