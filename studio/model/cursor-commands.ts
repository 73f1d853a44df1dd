import type { Command } from "./commands.ts";
import type { Cell, Editor } from "./editor.ts";
import { SHEETS, selectedBlock } from "./sheets.ts";
import { songRows } from "./voices.ts";

/** Moving about the score. Each move has a twin, with Shift, that selects on its way. */
export function cursorCommands(editor: Editor): Command[] {
  const lineRows = (): number => SHEETS[editor.place.sheet].rowsPerLine(editor.song);
  const patternRows = (): number => editor.song.score.rowsPerPattern;
  const pageRows = (): number => (editor.place.sheet === "order" ? 4 : 1) * patternRows();
  const patternStart = (): number => editor.place.row - (editor.place.row % patternRows());
  const down = (rows: number): Partial<Cell> => {
    const row = editor.place.row + rows;
    return (row >= 0 && row < songRows(editor.song)) || Math.abs(rows) > lineRows() ? { row } : {};
  };
  const moves: [id: string, title: string, key: string, to: () => Partial<Cell>][] = [
    ["up", "up", "Up", () => down(-lineRows())],
    ["down", "down", "Down", () => down(lineRows())],
    ["left", "left", "Left", () => ({ track: editor.place.track - 1 })],
    ["right", "right", "Right", () => ({ track: editor.place.track + 1 })],
    ["page-up", "a pattern up", "PageUp", () => down(-pageRows())],
    ["page-down", "a pattern down", "PageDown", () => down(pageRows())],
    ["pattern-start", "to the pattern's start", "Home", () => ({ row: patternStart() })],
    ["pattern-end", "to the pattern's end", "End", () => ({ row: patternStart() + patternRows() - 1 })],
    ["song-start", "to the song's start", "Ctrl+Home", () => ({ row: 0 })],
    ["song-end", "to the song's end", "Ctrl+End", () => ({ row: songRows(editor.song) - 1 })],
  ];
  const anchor = (): Cell => editor.place.anchor ?? { track: editor.place.track, row: editor.place.row };

  /** The pattern under the cursor, then that position of all tracks, then the whole song. */
  const selectMore = (): void => {
    const { song, place } = editor;
    const block = selectedBlock(song, place);
    const last = song.score.tracks.length - 1;
    const [from, to] = place.sheet === "order" ? [0, songRows(song)] : [patternStart(), patternStart() + patternRows()];
    const select = (anchor: Cell, track: number, end: number): void => editor.moveTo({ anchor, track, row: end - 1 });
    if (block.lines * lineRows() < to - from) select({ track: place.track, row: from }, place.track, to);
    else if (block.tracks <= last) select({ track: 0, row: from }, last, to);
    else select({ track: 0, row: 0 }, last, songRows(song));
  };

  return [
    { id: "score.select-more", title: "Select the pattern, or more", keys: ["Ctrl+A"], run: selectMore },
    {
      id: "score.deselect",
      title: "Select nothing",
      keys: ["Escape"],
      run: () => editor.moveTo({ anchor: undefined }),
    },
    ...moves.flatMap(([id, title, key, to]): Command[] => [
      {
        id: `cursor.${id}`,
        title: `Cursor ${title}`,
        keys: [key],
        run: () => editor.moveTo({ ...to(), anchor: undefined }),
      },
      {
        id: `select.${id}`,
        title: `Select ${title}`,
        keys: [key.replace(/\w+$/, "Shift+$&")],
        run: () => editor.moveTo({ ...to(), anchor: anchor() }),
      },
    ]),
  ].map((command) => ({ ...command, scope: "score" }));
}
