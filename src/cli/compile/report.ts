import type { Costs } from "../../export/costs.ts";
import type { Export } from "../../export/export-song.ts";

const LABEL_WIDTH = 32;

const printable = (text: string): string => text.replace(/\p{C}/gu, " ");

const row = (label: string, bytes: number | undefined): string =>
  `  ${printable(label).slice(0, LABEL_WIDTH).padEnd(LABEL_WIDTH)}${String(bytes ?? "-").padStart(6)}`;

export const describeSize = (name: string, { size, compressedSize }: Export): string =>
  `${name}: ${compressedSize} bytes after Brotli, ${size} before`;

export function formatCosts({ total, score, instruments, units }: Costs): string {
  return [
    `Bytes saved by leaving out one thing, from the ${total} of a small player with no search:`,
    row("score", score),
    "Instruments",
    ...instruments.map(({ name, bytes }, index) => row(`${index + 1} ${name}`, bytes)),
    "Units",
    ...units.map(({ type, count, bytes }) => row(`${type} × ${count}`, bytes)),
  ].join("\n");
}
