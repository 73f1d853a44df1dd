import type { Problem, Unit } from "timbrel/song";
import { Icon, TextField, useStudio } from "../../../controls/index.ts";
import { plural } from "../../../model/basics.ts";
import { changeUnit, definitionOf, type UnitPlace, type Wire } from "../../../model/unit-edits.ts";
import { reorderable } from "../reorder.ts";
import { Cells } from "./cells.tsx";

export interface UnitRowProps {
  unit: Unit;
  place: UnitPlace;
  /** The signals on the stack after it. */
  depth: number;
  isCurrent: boolean;
  isSelected: boolean;
  problem: Problem | undefined;
  wires: readonly Wire[];
}

export function UnitRow({ unit, place, depth, isCurrent, isSelected, problem, wires }: UnitRowProps) {
  const { editor, tracker } = useStudio();
  const { rack } = tracker;
  const index = place.unit;
  const definition = definitionOf(unit);
  const select = (unitAnchor?: number): void => editor.moveTo({ unit: index, unitAnchor });
  const { handle, target } = reorderable("unit", index, (from, to) => {
    const [first, end] = rack.selection;
    if (from < first || from >= end) editor.moveTo({ unit: from, unitAnchor: undefined });
    rack.moveTo(to > from ? to + 1 - rack.selected.length : to);
  });
  const onPointerDown = (event: PointerEvent): void => {
    const isOnBlock = isSelected && (event.button !== 0 || (event.target as Element).closest("[draggable=true]"));
    const { unit: cursor, unitAnchor = cursor } = editor.place;
    if (event.shiftKey && !(event.target as Element).closest(".cells")) select(unitAnchor);
    else if (!isOnBlock) select();
  };
  const bypass = (): void => editor.edit("bypass", changeUnit(editor.song, place, { disabled: !unit.disabled }));
  return (
    <li
      class={`unit ${unit.type === "" ? "heading" : (definition?.group ?? "")} ${unit.disabled ? "bypassed" : ""} ${isSelected ? "selected" : ""}`}
      aria-label={`${index + 1} ${unit.type || "heading"}`}
      aria-current={isCurrent}
      data-unit={index}
      data-home={isCurrent ? "" : undefined}
      tabIndex={isCurrent ? 0 : -1}
      onPointerDown={onPointerDown}
      onKeyDown={(event) => {
        if (
          event.target !== event.currentTarget ||
          event.key !== "ArrowRight" ||
          event.ctrlKey ||
          event.metaKey ||
          event.altKey
        )
          return;
        event.currentTarget.querySelector<HTMLElement>(".cells [tabindex]")?.focus();
      }}
      {...target}
    >
      <span
        class={depth < 0 ? "depth negative" : "depth"}
        style={{ "--depth": Math.min(Math.abs(depth), 6) }}
        title={`${plural(depth, "signal")} on the stack after this unit`}
      >
        {depth}
      </span>
      <div class="unit-head">
        <b title={definition?.description} {...handle}>
          {unit.type || "≡"}
        </b>
        <TextField
          label="Label"
          class="bare unit-label"
          placeholder="label"
          tabIndex={-1}
          value={unit.comment ?? ""}
          onChange={(comment) => editor.edit("label unit", changeUnit(editor.song, place, { comment }))}
        />
      </div>
      {definition ? (
        <Cells unit={unit} definition={definition} place={place} wires={wires} tabIndex={isCurrent ? 0 : -1} />
      ) : (
        <span />
      )}
      <span class="unit-actions">
        <button
          type="button"
          class="quiet"
          tabIndex={-1}
          title="Bypass"
          aria-label="Bypass"
          aria-pressed={unit.disabled === true}
          onClick={bypass}
        >
          <Icon name="power" />
        </button>
        <button
          type="button"
          class="quiet"
          tabIndex={-1}
          title="Remove"
          aria-label="Remove"
          onClick={() => rack.remove()}
        >
          <Icon name="close" />
        </button>
      </span>
      {problem && unit.type !== "" && <p class={`problem ${problem.severity}`}>{problem.message}</p>}
    </li>
  );
}
