import { Dialog, useStudio } from "../controls/index.ts";

function Key({ of }: { of: string }) {
  const { commands } = useStudio();
  const command = commands.get(of);
  return <kbd>{commands.keysOf(command)[0] ?? command.title}</kbd>;
}

export function QuickStart() {
  const { dialog } = useStudio();
  return (
    <Dialog title="Quick start" onClose={() => dialog.set(undefined)}>
      <dl class="quick-start">
        <dt>Listen</dt>
        <dd>
          <Key of="play.toggle" /> plays and stops, and <Key of="play.loop" /> loops the pattern. All can be edited
          while it plays.
        </dd>
        <dt>Write notes</dt>
        <dd>
          Time runs down, and each column is a track. <kbd>Z</kbd> to <kbd>M</kbd> are an octave of piano keys, with the
          black ones in the row above; <kbd>Q</kbd> to <kbd>P</kbd> are the next. <Key of="score.release" /> ends a
          note.
        </dd>
        <dt>Arrange</dt>
        <dd>
          The order list, above the notes, says which pattern each track plays. Type a number there to use a pattern
          again. An edit shows wherever its pattern is used, until <Key of="score.unique" /> makes it a copy.
        </dd>
        <dt>Choose sounds</dt>
        <dd>
          <Key of="instrument.add" /> adds an instrument with its track, and <Key of="instrument.preset" /> swaps its
          sound. <Key of="track.add" /> adds a track for chords.
        </dd>
        <dt>Shape them</dt>
        <dd>
          Units run from top to bottom on a stack of signals. The number beside each says how many are on it, and the
          last must be 0. Drag a knob to turn it. A send turns one for you: insert "LFO to a knob" and point.
        </dd>
        <dt>Keep it</dt>
        <dd>
          The browser keeps your work as you go. <Key of="file.save" /> saves a file, and <Key of="file.export" />{" "}
          exports audio or a tiny player. Drop a song, an instrument or a MIDI file on the window to open it.
        </dd>
        <dt>All the rest</dt>
        <dd>
          Try the right mouse button, or <Key of="view.commands" /> for every command and its key.
        </dd>
      </dl>
    </Dialog>
  );
}
