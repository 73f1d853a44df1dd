import type { Transport } from "../sound/transport.ts";
import { range } from "./basics.ts";
import { type Command, FIXED_KEY, scoped } from "./commands.ts";
import type { Editor } from "./editor.ts";
import { HOLD } from "./notes.ts";
import type { Performer } from "./performer.ts";
import { NOTES, ORDER, selectedBlock } from "./sheets.ts";
import { instrumentsOfTrack, songRows } from "./voices.ts";

const HEARD_MS = 400;

export function toggleSolo({ solo }: Transport, index: number): void {
  solo.set(solo.get().includes(index) ? solo.get().filter((each) => each !== index) : [...solo.get(), index]);
}

export function playCommands(editor: Editor, transport: Transport, performer: Performer): Command[] {
  /** At the song's last row, where following leaves the cursor, it starts again. */
  const patternStart = (): number => {
    const { song, place } = editor;
    return place.row === songRows(song) - 1 ? 0 : place.row - (place.row % song.score.rowsPerPattern);
  };
  const toggle = () => (transport.playing.get() ? transport.stop() : performer.play(patternStart()));
  const record = () => {
    performer.recording.set(!performer.recording.get());
    return performer.recording.get() && !transport.playing.get() && performer.play(patternStart());
  };
  const loop = (): void => {
    const { line, lines } = selectedBlock(editor.song, editor.place, ORDER);
    const rows = editor.song.score.rowsPerPattern;
    transport.loop.set(transport.loop.get() ? undefined : { from: line * rows, to: (line + lines) * rows });
  };
  let silencing: ReturnType<typeof setTimeout> | undefined;
  const hear = (): void => {
    const { song, place } = editor;
    const { track, tracks } = selectedBlock(song, place);
    const release = (): void => {
      for (const each of song.score.tracks.keys()) transport.release(`track ${each}`);
    };
    release();
    for (const each of range(track, track + tracks)) {
      const [note, [instrument]] = [NOTES.get(song, each, place.row), instrumentsOfTrack(song, each)];
      if (note > HOLD && instrument !== undefined) transport.press(`track ${each}`, instrument, note);
    }
    clearTimeout(silencing);
    silencing = setTimeout(release, HEARD_MS);
  };
  return [
    ...scoped(undefined, [
      ["play.toggle", "Play from this pattern, or stop", [FIXED_KEY], toggle],
      ["play.song", "Play the song from its start", ["Shift+Space"], () => performer.play(0)],
      ["play.cursor", "Play from the cursor", ["Ctrl+Space", "F7"], () => performer.play(editor.place.row)],
    ]),
    {
      id: "play.panic",
      title: "Panic: silence everything",
      keys: ["F8", "Ctrl+."],
      whileTyping: true,
      run: () => transport.panic(),
    },
    ...scoped("song", [
      ["play.record", "Record from the keys or MIDI", ["F9"], record],
      ["play.loop", "Loop the pattern or selection", ["Ctrl+L"], loop],
      ["play.loop-song", "Loop the whole song", ["Ctrl+Shift+L"], () => transport.loop.set({ from: 0, to: Infinity })],
      [
        "play.follow",
        "Follow the song with the cursor",
        ["Alt+L"],
        () => performer.follow.set(!performer.follow.get()),
      ],
      ["instrument.solo", "Solo the instrument", ["Alt+S"], () => toggleSolo(transport, editor.place.instrument)],
    ]),
    ...scoped("notes", [["play.note", "Hear the note under the cursor", ["Enter"], hear]]),
  ];
}
