import type { Mode } from "./mode.ts";

export const MODES = Object.entries(import.meta.glob<Mode>("./modes/*/mode.ts", { eager: true, import: "default" }))
  .map(([path, mode]) => ({ ...mode, id: path.split("/")[2]! }))
  .sort((a, b) => a.order - b.order);

export const modeOfFile = ({ name }: File): (typeof MODES)[number] | undefined =>
  MODES.find(({ files }) => files?.test(name));
