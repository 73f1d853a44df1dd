import { CommandButton, useStudio, useValue } from "../../../controls/index.ts";
import { useContextMenu } from "../../../controls/menu.tsx";
import { plural } from "../../../model/basics.ts";
import { moveTrackTo } from "../../../model/score-commands.ts";
import { instrumentName, instrumentsOfTrack } from "../../../model/voices.ts";
import { TRACK_MENU } from "../../../shell/menus.ts";
import { MuteSolo } from "../mute-solo.tsx";
import { reorderable } from "../reorder.ts";
import { tintOf } from "../tint.ts";

export function TrackHeads() {
  const { editor, commands } = useStudio();
  const song = useValue(editor.state, (state) => state.song);
  const current = useValue(editor.state, ({ place }) => place.track);
  const context = useContextMenu("Track", TRACK_MENU);
  return (
    <div class="track-heads">
      <span class="corner">Order</span>
      {song.score.tracks.map(({ numVoices }, track) => {
        const instruments = instrumentsOfTrack(song, track);
        const [instrument] = instruments;
        const name = instruments.map((index) => instrumentName(song.patch, index)).join(" + ") || "No instrument";
        const { handle, target } = reorderable("track", track, (from, to) =>
          commands.attempt(() => moveTrackTo(editor, from, to)),
        );
        return (
          <div
            key={track}
            class={track === current ? "track-head here" : "track-head"}
            style={tintOf(instrument)}
            data-instrument={instrument}
            {...target}
          >
            <button
              type="button"
              class="track-name"
              tabIndex={-1}
              title={`${name}: ${plural(numVoices, "voice")}`}
              onPointerDown={() => editor.moveTo({ track, instrument, anchor: undefined })}
              onClick={({ currentTarget }) =>
                currentTarget.closest(".sheets")!.querySelector<HTMLElement>(`.${editor.place.sheet}`)!.focus()
              }
              onContextMenu={context.open}
              {...handle}
            >
              {name}
            </button>
            {instrument !== undefined && <MuteSolo instrument={instrument} tabIndex={-1} />}
            {numVoices > 1 && <span class="hint">×{numVoices}</span>}
          </div>
        );
      })}
      <CommandButton id="instrument.add" icon="plus" class="quiet" />
      {context.menu}
    </div>
  );
}
