import { useState } from "preact/hooks";
import { keepFocus } from "../controls/command-button.tsx";
import { useStudio } from "../controls/index.ts";
import { Picker } from "../controls/picker.tsx";
import { plural } from "../model/basics.ts";
import type { StoredDraft } from "../model/drafts.ts";

export function RecentWork() {
  const studio = useStudio();
  const { session } = studio;
  const [drafts, setDrafts] = useState(() => session.drafts.list());
  const items = drafts.map((draft) => ({
    name: draft.work.name,
    detail: `${plural(draft.song.patch.length, "instrument")}${draft.saved ? "" : ", with unsaved changes"}`,
    aside: new Date(draft.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
    draft,
  }));
  const open = ({ draft }: { draft: StoredDraft }): void => {
    session.resume(draft);
    studio.show("song");
  };
  const remove = (draft: StoredDraft): void => {
    if (!draft.saved && !confirm(`Delete the unsaved changes to "${draft.work.name}" for good?`)) return;
    session.drafts.remove(draft);
    setDrafts(session.drafts.list());
  };
  return (
    <Picker<(typeof items)[number]>
      title="Recent work"
      items={items}
      onTry={() => {}}
      onChoose={open}
      footer={(item, choose) => (
        <>
          <span class="hint spacer">This browser keeps every song as you left it.</span>
          <button type="button" disabled={!item} onMouseDown={keepFocus} onClick={() => remove(item!.draft)}>
            Delete
          </button>
          <button type="button" class="primary" disabled={!item} onClick={() => choose()}>
            Open
          </button>
        </>
      )}
    />
  );
}
