export type DecimalMark = "." | ",";

const MISSING = /^(?:|[+-]?(?:nan|inf|infinity)|#N\/A)$/i;
const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** Such as 1,234: a thousand and more, or a little over one. */
export const EITHER_WAY: RegExp = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** The decimal mark that the fields show, if any does beyond doubt. */
export function detectDecimalMark(fields: Iterable<string>): DecimalMark | undefined {
  let mark: DecimalMark | undefined;
  for (const field of fields) {
    if (/^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(field)) continue;
    if (/^[+-]?[\d, ]*\.\d+(?:e[+-]?\d+)?%?$/i.test(field)) return ".";
    if (/^[+-]?[\d. ]*,\d+(?:e[+-]?\d+)?%?$/i.test(field)) mark = ",";
  }
  return mark;
}

/** NaN for a missing number, and nothing for what is no number. */
export function readNumber(field: string, mark: DecimalMark): number | undefined {
  if (mark === "." && PLAIN.test(field)) return Number(field);
  if (MISSING.test(field)) return NaN;
  const [, written = "", percent] = /^(.*?)\s?(%)?$/s.exec(field.replace(/^\u2212/, "-"))!;
  const [whole = "", ...fraction] = written.split(mark);
  const isGrouped = /^[+-]?[1-9]\d{0,2}(?:[.,'\s]\d{3})+$/.test(whole);
  const text = [isGrouped ? whole.replace(/[.,'\s]/g, "") : whole, ...fraction].join(".");
  if (!PLAIN.test(text)) return undefined;
  return percent ? Number((Number(text) / 100).toPrecision(15)) : Number(text);
}

export function readBoolean(field: string): number | undefined {
  return /^(?:true|false)$/i.test(field) ? Number(field.toLowerCase() === "true") : undefined;
}
