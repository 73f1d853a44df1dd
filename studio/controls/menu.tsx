import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { keepFocus } from "./command-button.tsx";
import { useStudio } from "./hooks.ts";

/** Groups of command ids. Those that do not exist just now are left out. */
export type MenuItems = readonly (readonly string[])[];

export interface MenuProps {
  label: string;
  items: MenuItems;
  x: number;
  y: number;
  onClose(): void;
}

/** A list of commands at a point of the window. It takes the focus, and gives it back before one runs. */
export function Menu({ label, items, x, y, onClose }: MenuProps) {
  const { commands } = useStudio();
  const ref = useRef<HTMLDivElement>(null);
  const opener = useRef(document.activeElement as HTMLElement | null);
  useLayoutEffect(() => {
    const menu = ref.current!;
    menu.style.left = `${Math.max(0, Math.min(x, innerWidth - menu.offsetWidth - 4))}px`;
    menu.style.top = `${Math.max(0, Math.min(y, innerHeight - menu.offsetHeight - 4))}px`;
    menu.focus();
  }, [x, y]);
  const close = (): void => opener.current?.focus({ preventScroll: true }) ?? onClose();
  const onKeyDown = (event: KeyboardEvent): void => {
    const buttons = [...ref.current!.querySelectorAll("button")];
    const at = buttons.indexOf(document.activeElement as HTMLButtonElement);
    if (event.key === "ArrowDown") buttons[(at + 1) % buttons.length]?.focus();
    else if (event.key === "ArrowUp") buttons.at(Math.max(at, 0) - 1)?.focus();
    else if (event.key === "Escape" || event.key === "Tab") close();
    else return;
    event.preventDefault();
  };
  const known = items.map((ids) => ids.flatMap((id) => commands.all.get().find((each) => each.id === id) ?? []));
  return (
    <div
      ref={ref}
      class="menu"
      role="menu"
      aria-label={label}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onFocusOut={({ relatedTarget }) => ref.current?.contains(relatedTarget as Node) || onClose()}
    >
      {known.flatMap((group) =>
        group.map((command, index) => (
          <button
            key={command.id}
            type="button"
            role="menuitem"
            class={index === 0 ? "group-start" : undefined}
            onMouseDown={keepFocus}
            onClick={() => {
              close();
              commands.run(command.id);
            }}
          >
            {command.title}
            <span class="hint">{commands.keysOf(command)[0]}</span>
          </button>
        )),
      )}
    </div>
  );
}

/** For a menu under the right mouse button: give `open` to `onContextMenu`, and render `menu`. */
export function useContextMenu(label: string, items: MenuItems) {
  const [point, setPoint] = useState<{ x: number; y: number }>();
  return {
    menu: point && <Menu label={label} items={items} {...point} onClose={() => setPoint(undefined)} />,
    open(event: MouseEvent): void {
      if ((event.target as Element).matches("input")) return;
      event.preventDefault();
      setPoint({ x: event.clientX, y: event.clientY });
    },
  };
}

export function MenuButton({
  label,
  items,
  children,
}: {
  label: string;
  items: MenuItems;
  children?: ComponentChildren;
}) {
  const [box, setBox] = useState<DOMRect>();
  return (
    <>
      <button
        type="button"
        class="quiet"
        aria-label={label}
        aria-haspopup="menu"
        aria-expanded={box !== undefined}
        onMouseDown={keepFocus}
        onClick={({ currentTarget }) => setBox(box ? undefined : currentTarget.getBoundingClientRect())}
      >
        {children ?? label}
      </button>
      {box && <Menu label={label} items={items} x={box.left} y={box.bottom + 2} onClose={() => setBox(undefined)} />}
    </>
  );
}
