import type { Song } from "timbrel/song";
import { Refusal } from "./basics.ts";
import type { Clipboard } from "./clipboard.ts";
import { type Command, scoped } from "./commands.ts";
import type { Editor, Place } from "./editor.ts";
import type { Entry } from "./entry.ts";
import { HOLD, RELEASE } from "./notes.ts";
import * as edits from "./score-edits.ts";
import { type Block, changeColumns, NOTES, ORDER, readBlock, SHEETS, selectedBlock, writeBlock } from "./sheets.ts";
import { addTrack, changeTrack, moveTrack, removeTrack, setTrackVoices } from "./track-edits.ts";
import type { Value } from "./value.ts";
import { songRows } from "./voices.ts";

/** The cursor and the selection, so many rows further down. */
const shifted = ({ row, anchor }: Place, rows: number): Partial<Place> => ({
  row: row + rows,
  anchor: anchor && { ...anchor, row: anchor.row + rows },
});

/** Commands for the selection, which work in the notes and in the order list. */
export function blockCommands(editor: Editor, entry: Entry, clipboard: Value<Clipboard>): Command[] {
  const sheet = () => SHEETS[editor.place.sheet];
  const block = (of = sheet()): Block => selectedBlock(editor.song, editor.place, of);
  const inOrder = (): boolean => editor.place.sheet === "order";
  const cleared = (): Song => changeColumns(editor.song, sheet(), block(), (cells) => cells.fill(sheet().blank));

  const copy = (): void =>
    clipboard.set({ ...clipboard.get(), [editor.place.sheet]: readBlock(editor.song, sheet(), block()) });
  const cut = (): void => {
    copy();
    editor.edit("cut", cleared());
  };
  const clear = (): void => (inOrder() || editor.place.anchor ? editor.edit("clear", cleared()) : entry.note(HOLD));

  /** The song grows to take what does not fit. */
  const pasted = (columns: number[][], at: Block): Song => {
    const { song } = editor;
    const length = Math.ceil(((at.line + columns[0]!.length) * sheet().rowsPerLine(song)) / song.score.rowsPerPattern);
    return writeBlock(length > song.score.length ? edits.setLength(song, length) : song, sheet(), at, columns);
  };
  const paste = (): void => {
    const columns = clipboard.get()[editor.place.sheet];
    if (!columns) throw new Refusal(`Copy some ${inOrder() ? "of the order list" : "notes"} first.`);
    editor.edit("paste", pasted(columns, block()));
  };
  const repeat = (): void => {
    const { song, place } = editor;
    const { line, lines } = block();
    const next = inOrder()
      ? edits.repeatPositions(song, line, lines)
      : pasted(readBlock(song, NOTES, block()), { ...block(), line: line + lines });
    editor.edit("repeat", next, { place: shifted(place, lines * sheet().rowsPerLine(song)) });
  };

  const shift = (by: number) => (): void => {
    if (inOrder() && Math.abs(by) === 1) editor.edit("change pattern", edits.stepPatterns(editor.song, block(), by));
    else if (!inOrder()) editor.edit("transpose", edits.transpose(editor.song, block(), by));
  };
  const insert = (): void => {
    const { song } = editor;
    const { line, lines } = block();
    editor.edit("insert rows", inOrder() ? edits.insertPositions(song, line, lines) : edits.insertRows(song, block()));
  };
  const remove = (): void => {
    const { song } = editor;
    const { line, lines } = block();
    const next = inOrder() ? edits.removePositions(song, line, lines) : edits.removeRows(song, block());
    editor.edit("remove rows", next, { place: { row: line * sheet().rowsPerLine(song), anchor: undefined } });
  };
  const move = (by: number) => (): void => {
    const { song, place } = editor;
    const { line, lines } = block();
    const rows = sheet().rowsPerLine(song);
    if (line + by < 0 || (line + lines + by) * rows > songRows(song)) return;
    const next = inOrder() ? edits.movePositions(song, line, lines, by) : edits.moveRows(song, block(), by);
    editor.edit("move rows", next, { place: shifted(place, by * rows) });
  };
  const append = (): void => {
    const { song } = editor;
    const place = { row: songRows(song), anchor: undefined };
    editor.edit("add position", edits.insertPositions(song, song.score.length, 1), { place });
  };
  const unique = (): void => editor.edit("make unique", edits.makeUnique(editor.song, block(ORDER)));
  const ramp = (): void => editor.edit("interpolate", edits.interpolate(editor.song, block(NOTES)));

  return [
    ...scoped("notes", [["score.release", "Enter a note-off", ["1", "A", "`"], () => entry.note(RELEASE)]]),
    ...scoped("score", [
      ["score.copy", "Copy", ["Ctrl+C"], copy],
      ["score.cut", "Cut", ["Ctrl+X"], cut],
      ["score.paste", "Paste", ["Ctrl+V"], paste],
      ["score.clear", "Clear", ["Delete", "Backspace"], clear],
      ["score.repeat", "Repeat the selection below", ["Ctrl+D"], repeat],
      ["score.raise", "Semitone up, or next pattern", ["Ctrl+Up", "+", "="], shift(1)],
      ["score.lower", "Semitone down, or previous pattern", ["Ctrl+Down", "-"], shift(-1)],
      ["score.raise-octave", "Transpose an octave up", ["Ctrl+Shift+Up"], shift(12)],
      ["score.lower-octave", "Transpose an octave down", ["Ctrl+Shift+Down"], shift(-12)],
      ["score.interpolate", "Interpolate the selection", ["Ctrl+I"], ramp],
      ["score.unique", "Make the pattern unique", ["Ctrl+U"], unique],
      ["score.insert-rows", "Insert rows", ["Insert", "Shift+Enter"], insert],
      ["score.remove-rows", "Remove rows", ["Shift+Delete", "Shift+Backspace"], remove],
      ["score.move-up", "Move rows up", ["Alt+Up"], move(-1)],
      ["score.move-down", "Move rows down", ["Alt+Down"], move(1)],
      ["score.append", "Add a position at the end", ["Ctrl+Enter"], append],
      [
        "score.tidy",
        "Drop unused and repeated patterns",
        [],
        () => editor.edit("tidy", edits.tidyPatterns(editor.song)),
      ],
    ]),
  ];
}

/** Moves a track, and the cursors with it. */
export function moveTrackTo(editor: Editor, from: number, to: number): void {
  const { song, instrument } = editor;
  const next = moveTrack(song, from, to);
  const track = next.score.tracks.indexOf(song.score.tracks[from]!);
  editor.edit("move track", next, { place: { track, instrument: next.patch.indexOf(instrument!), anchor: undefined } });
}

export function trackCommands(editor: Editor): Command[] {
  const current = () => editor.song.score.tracks[editor.place.track];
  const add = (): void => {
    const { song, place } = editor;
    editor.edit("add track", addTrack(song, place.track), { place: { track: place.track + 1, anchor: undefined } });
  };
  const voices = (by: number) => (): void => {
    const count = Math.max(1, (current()?.numVoices ?? 1) + by);
    editor.edit("change voices", setTrackVoices(editor.song, editor.place.track, count));
  };
  const move = (by: number) => (): void => moveTrackTo(editor, editor.place.track, editor.place.track + by);
  const toggleEffect = (): void =>
    editor.edit("change kind of track", changeTrack(editor.song, editor.place.track, { effect: !current()?.effect }));
  const remove = (): void => editor.edit("remove track", removeTrack(editor.song, editor.place.track));
  return scoped("score", [
    ["track.add", "Add a track for this instrument", ["Alt+T"], add],
    ["track.remove", "Remove the track", ["Alt+Shift+T"], remove],
    ["track.left", "Move the track left", ["Alt+Shift+Left"], move(-1)],
    ["track.right", "Move the track right", ["Alt+Shift+Right"], move(1)],
    ["track.more-voices", "Give the track another voice", ["Alt+V"], voices(1)],
    ["track.fewer-voices", "Take a voice from the track", ["Alt+Shift+V"], voices(-1)],
    ["track.effect", "Effect track: enter hexadecimal", ["Alt+X"], toggleEffect],
  ]);
}
