import type { Page } from "../page.ts";

export default {
  title: "Live",
  order: 10,
  load: () => import("./view.tsx"),
  claims: ({ file }) => /\.ash$/i.test(file.name),
} satisfies Page;
