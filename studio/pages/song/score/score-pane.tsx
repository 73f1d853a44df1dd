import { useMemo } from "preact/hooks";
import { CommandButton, NumberField, useStudio, useValue } from "../../../controls/index.ts";
import { HIGHEST_OCTAVE, LONGEST_STEP } from "../../../model/entry.ts";
import { MOST_POSITIONS, setLength, setRowsPerPattern } from "../../../model/score-edits.ts";
import { setTrackVoices } from "../../../model/track-edits.ts";
import { Splitter } from "../splitter.tsx";
import { Grid } from "./grid.tsx";
import { Keys } from "./keys.tsx";
import { noteLook, positionLook, rowLook, slotLook } from "./looks.ts";
import { TrackHeads } from "./track-heads.tsx";
import { COLUMN, GUTTER, HEADER, LINE } from "./viewport.ts";

const SIZES = { "--row": `${LINE}px`, "--column": `${COLUMN}px`, "--gutter": `${GUTTER}px`, "--header": `${HEADER}px` };

function SongBar() {
  const { editor } = useStudio();
  const song = useValue(editor.state, (state) => state.song);
  const index = useValue(editor.state, ({ place }) => place.track);
  const track = song.score.tracks[index];
  return (
    <div class="toolbar">
      <NumberField
        label="BPM"
        title="Beats per minute"
        value={song.bpm}
        min={1}
        max={999}
        onChange={(bpm) => editor.edit("change tempo", { ...editor.song, bpm }, { merge: "bpm" })}
      />
      <NumberField
        label="Rows/beat"
        value={song.rowsPerBeat}
        min={1}
        max={32}
        onChange={(rowsPerBeat) => editor.edit("change rows per beat", { ...editor.song, rowsPerBeat })}
      />
      <NumberField
        label="Rows"
        title="Rows in a pattern"
        value={song.score.rowsPerPattern}
        min={1}
        max={256}
        onChange={(rows) => editor.edit("change rows", setRowsPerPattern(editor.song, rows))}
      />
      <NumberField
        label="Length"
        title="Positions in the order list"
        value={song.score.length}
        min={1}
        max={MOST_POSITIONS}
        onChange={(length) => editor.edit("change length", setLength(editor.song, length))}
      />
      <span class="spacer" />
      {track && (
        <>
          <NumberField
            label="Track voices"
            title="With more than one, a note rings on under the next"
            value={track.numVoices}
            min={1}
            max={32}
            onChange={(voices) => editor.edit("change voices", setTrackVoices(editor.song, index, voices))}
          />
          <CommandButton id="track.effect" pressed={track.effect === true}>
            Hex
          </CommandButton>
        </>
      )}
    </div>
  );
}

function EntryBar() {
  const { octave, step } = useStudio().tracker.entry;
  return (
    <div class="toolbar entry-bar">
      <NumberField
        label="Octave"
        value={useValue(octave)}
        min={0}
        max={HIGHEST_OCTAVE}
        onChange={(value) => octave.set(value)}
      />
      <NumberField
        label="Step"
        title="Rows to go down after a note"
        value={useValue(step)}
        min={0}
        max={LONGEST_STEP}
        onChange={(value) => step.set(value)}
      />
      <Keys />
      <CommandButton id="score.release">Off</CommandButton>
      <CommandButton id="score.clear" />
    </div>
  );
}

export function ScorePane() {
  const { store } = useStudio();
  const split = useMemo(() => store.value("order-height", 1, 31), []);
  const append = (
    <CommandButton id="score.append" icon="plus" class="quiet append">
      Position
    </CommandButton>
  );
  return (
    <section class="score-pane" aria-label="Score" tabIndex={-1} style={SIZES}>
      <SongBar />
      <div class="sheets" style={{ "--split": `${useValue(split)}%` }}>
        <Grid
          name="order"
          label="Order list"
          lineLook={positionLook}
          cellLook={slotLook}
          header={<TrackHeads />}
          footer={append}
        />
        <Splitter label="Height of the order list" share={split} orientation="horizontal" />
        <Grid name="notes" label="Notes" lineLook={rowLook} cellLook={noteLook} />
      </div>
      <EntryBar />
    </section>
  );
}
