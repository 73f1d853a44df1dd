import type { Page } from "../page.ts";

export default {
  title: "Network",
  order: 80,
  load: () => import("./view.tsx"),
  claims: ({ file }) => /\.wts(\.gz)?$/i.test(file.name),
} satisfies Page;
