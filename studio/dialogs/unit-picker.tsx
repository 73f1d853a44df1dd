import { useStudio } from "../controls/index.ts";
import { Picker } from "../controls/picker.tsx";
import { unitChoices } from "../model/unit-choices.ts";

export function UnitPicker({ above }: { above: boolean }) {
  const { rack } = useStudio().tracker;
  const at = rack.selection[above ? 0 : 1];
  const items = unitChoices().map((choice) => ({
    ...choice,
    detail: choice.description.replaceAll("`", ""),
    words: choice.group,
    aside: choice.group,
  }));
  return (
    <Picker
      title="Insert a unit"
      items={items}
      onChoose={({ create }) => rack.insert(create(rack.units, at), at)}
      footer={(item) => <span class="hint two-lines">{item?.detail}</span>}
    />
  );
}
