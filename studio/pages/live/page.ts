import type { Page } from "../page.ts";
import { modeOfFile } from "./modes.ts";

export default {
  title: "Live",
  order: 10,
  load: () => import("./view.tsx"),
  claims: ({ file }) => modeOfFile(file) !== undefined,
} satisfies Page;
