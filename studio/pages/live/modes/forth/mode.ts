import type { Mode } from "../../mode.ts";

export default { title: "Forth", order: 10, files: /\.fs$/i, load: () => import("./language.tsx") } satisfies Mode;
