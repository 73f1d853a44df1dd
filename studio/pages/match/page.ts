import type { Page } from "../page.ts";

export default {
  title: "Match",
  order: 20,
  load: () => import("./view.tsx"),
  claims: ({ isAudio }) => isAudio,
} satisfies Page;
