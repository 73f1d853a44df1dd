/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1]!;
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(above[j]! + 1, row[j - 1]! + 1, replace, isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity));
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

/** The name that `word` was most likely meant to be, if any is within `maxEdits` of it or begins as it does. */
export function nearestName(word: string, names: readonly string[], maxEdits: number = Infinity): string | undefined {
  const typed = word.slice(0, 40).toLowerCase();
  let nearest: string | undefined;
  let least = maxEdits + 1;
  for (const name of names) {
    const isPrefix = typed.length >= 3 && (name.startsWith(typed) || typed.startsWith(name));
    const edits = editDistance(typed, name);
    const distance = isPrefix ? Math.min(edits, 1 + edits / 100) : edits;
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest;
}
