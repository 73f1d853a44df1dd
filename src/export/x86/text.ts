const LONGEST = 160;
const BYTES_PER_LINE = 32;

const escapeLetter = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;

/**
 * Someone's text, quoted so that it stays inside a comment of assembly or C: it has no line break, does not end in a
 * backslash, and holds no comment mark or trigraph.
 */
export function quote(text: string): string {
  const letters = [...text];
  const short = letters.length > LONGEST ? `${letters.slice(0, LONGEST).join("")}...` : text;
  return JSON.stringify(short).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|(?<=\*)\/|(?<=\/)\*|(?<=\?)\?/gu, escapeLetter);
}

export function dataLines(directive: "db" | "dw", values: ArrayLike<number>, perLine: number = BYTES_PER_LINE): string {
  const all = Array.from(values);
  const lines: string[] = [];
  for (let at = 0; at < all.length; at += perLine)
    lines.push(`    ${directive} ${all.slice(at, at + perLine).join(", ")}`);
  return lines.join("\n");
}
