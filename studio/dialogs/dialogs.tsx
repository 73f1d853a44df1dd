import type { JSX } from "preact";
import { useStudio, useValue } from "../controls/index.ts";
import type { DialogName } from "../studio.ts";
import { CommandList } from "./command-list.tsx";
import { ExportDialog } from "./export-dialog.tsx";
import { PresetBrowser } from "./preset-browser.tsx";
import { QuickStart } from "./quick-start.tsx";
import { RecentWork } from "./recent-work.tsx";
import { SamplePicker } from "./sample-picker.tsx";
import { UnitPicker } from "./unit-picker.tsx";

const DIALOGS: Record<DialogName, () => JSX.Element> = {
  commands: CommandList,
  help: QuickStart,
  recent: RecentWork,
  export: ExportDialog,
  "add-instrument": () => <PresetBrowser adds />,
  presets: () => <PresetBrowser adds={false} />,
  "unit-after": () => <UnitPicker above={false} />,
  "unit-before": () => <UnitPicker above />,
  samples: SamplePicker,
};

export function Dialogs() {
  const name = useValue(useStudio().dialog);
  const Shown = name && DIALOGS[name];
  return Shown ? <Shown /> : null;
}
