import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Song } from "timbrel/song";
import { CommandButton, useStudio, useValue } from "../../../controls/index.ts";
import { useContextMenu } from "../../../controls/menu.tsx";
import { findWires, stackDepths } from "../../../model/unit-edits.ts";
import { UNIT_MENU } from "../../../shell/menus.ts";
import { patchProblems } from "./problems.ts";
import { UnitRow } from "./unit-row.tsx";
import { Wires } from "./wires.tsx";

const CONTROLS = ".cells :is([role=slider], select, button)";

export function RackView({ song, instrument }: { song: Song; instrument: number }) {
  const { editor, tracker } = useStudio();
  const { rack } = tracker;
  const current = useValue(editor.state, ({ place }) => place.unit);
  useValue(editor.state, ({ place }) => place.unitAnchor);
  const aiming = useValue(rack.aiming);
  const ref = useRef<HTMLDivElement>(null);
  const context = useContextMenu("Unit", UNIT_MENU);
  const { patch } = song;
  const wires = useMemo(() => findWires(patch), [patch]);
  const depths = stackDepths(patch, instrument);
  const problems = patchProblems(song).filter((problem) => problem.instrument === instrument);
  const [from, to] = rack.selection;

  // Read before the rows change: the focused element may be about to go.
  const focused = ref.current?.contains(document.activeElement) ? document.activeElement! : undefined;
  const column = [...(focused?.closest(".unit")?.querySelectorAll(CONTROLS) ?? [])].indexOf(focused!);
  useLayoutEffect(() => {
    const row = ref.current!.querySelector<HTMLElement>(".unit[aria-current=true]");
    const wantsFocus = focused || (aiming && !document.activeElement?.closest("dialog, [role=menu]"));
    if (!wantsFocus || row?.contains(document.activeElement)) return;
    const controls = [...(row?.querySelectorAll<HTMLElement>(CONTROLS) ?? [])];
    (controls[Math.min(column, controls.length - 1)] ?? row ?? ref.current!).focus({ preventScroll: true });
  });
  useLayoutEffect(() => {
    const row = ref.current!.querySelector(".unit[aria-current=true]");
    // Under the mouse the rack keeps still.
    if (!row?.matches(":hover")) row?.scrollIntoView({ block: "nearest" });
  }, [current, instrument]);

  return (
    <>
      <div ref={ref} class={aiming ? "rack aiming" : "rack"} tabIndex={-1}>
        <div class="rack-body">
          <ol aria-label="Units" onContextMenu={context.open}>
            {patch[instrument]!.units.map((unit, index) => (
              <UnitRow
                key={`${instrument} ${index} ${unit.type}`}
                unit={unit}
                place={{ instrument, unit: index }}
                depth={depths[index]!}
                isCurrent={index === current}
                isSelected={index >= from && index < to}
                problem={problems.find((problem) => problem.unit === index && !aiming)}
                wires={wires}
              />
            ))}
          </ol>
          <Wires wires={wires} instrument={instrument} current={current} />
        </div>
        {depths.length === 0 && <CommandButton id="unit.insert" class="first-unit" />}
      </div>
      {context.menu}
    </>
  );
}
