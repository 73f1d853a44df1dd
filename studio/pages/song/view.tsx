import { useValue } from "../../controls/index.ts";
import type { PageProps } from "../page.ts";

export default function SongPage({ studio: { editor } }: PageProps) {
  const { song, place } = useValue(editor.state);
  return (
    <div class="toolbar">
      {song.patch.map(({ name }, instrument) => (
        <button
          key={instrument}
          type="button"
          data-instrument={instrument}
          aria-pressed={instrument === place.instrument}
          onClick={() => editor.moveTo({ instrument })}
        >
          {name}
        </button>
      ))}
    </div>
  );
}
