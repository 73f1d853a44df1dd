import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { clamp } from "../model/basics.ts";
import { keepFocus } from "./command-button.tsx";
import { Dialog } from "./dialog.tsx";
import { useStudio } from "./hooks.ts";

export interface PickerItem {
  name: string;
  /** Shown after the name, and searched too. */
  detail?: string | undefined;
  /** Shown at the right. */
  aside?: ComponentChildren;
  /** More words to find it by. */
  words?: string;
}

export interface PickerProps<Item extends PickerItem> {
  title: string;
  items: readonly Item[];
  /** Runs after the dialog has closed. */
  onChoose(item: Item): unknown;
  /** With it, the arrows and a click try an item out, and it takes Enter or a double click to choose. */
  onTry?(item: Item): unknown;
  /** Sees keys before the list does. */
  onKeyDown?(event: KeyboardEvent, item: Item | undefined): void;
  header?: ComponentChildren;
  footer?(item: Item | undefined, choose: (action?: (item: Item) => unknown) => void): ComponentChildren;
}

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

/** The items that have every word of the query. The nearer a name is to it, the earlier. */
export function search<Item extends PickerItem>(items: readonly Item[], query: string): Item[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const whole = words.join(" ");
  const rank = (item: Item): number => {
    const name = item.name.toLowerCase();
    return name === whole ? 0 : name.startsWith(whole) ? 1 : words.every((word) => name.includes(word)) ? 2 : 3;
  };
  const textOf = (item: Item): string => `${item.name} ${item.detail ?? ""} ${item.words ?? ""}`.toLowerCase();
  return items.filter((item) => words.every((word) => textOf(item).includes(word))).sort((a, b) => rank(a) - rank(b));
}

/** A dialog with a list to search and choose from. */
export function Picker<Item extends PickerItem>({
  title,
  items,
  onChoose,
  onTry,
  onKeyDown,
  header,
  footer,
}: PickerProps<Item>) {
  const { dialog, commands } = useStudio();
  const [query, setQuery] = useState("");
  const [wanted, setWanted] = useState(0);
  const list = useRef<HTMLDivElement>(null);
  const found = search(items, query);
  const index = clamp(wanted, 0, found.length - 1);
  useLayoutEffect(() => void list.current!.children[index]?.scrollIntoView({ block: "nearest" }), [index, query]);

  const choose = (item: Item | undefined, action = onChoose): void => {
    if (!item) return;
    list.current!.closest("dialog")!.close();
    dialog.set(undefined);
    commands.attempt(() => action(item));
  };
  const moveTo = (next: number): void => {
    const item = found[next];
    setWanted(next);
    if (item) commands.attempt(() => onTry?.(item));
  };
  const onKey = (event: KeyboardEvent): void => {
    onKeyDown?.(event, found[index]);
    if (event.defaultPrevented) return;
    if (event.key === "Enter") choose(found[index]);
    else if (event.key === "Escape") dialog.set(undefined);
    else if (event.key in STEPS) moveTo(clamp(index + STEPS[event.key]!, 0, found.length - 1));
    else return;
    event.preventDefault();
  };

  return (
    <Dialog title={title} class="picker" onClose={() => dialog.set(undefined)}>
      <input
        type="search"
        aria-label="Search"
        aria-controls="picker-list"
        aria-activedescendant={found[index] && `picker-${index}`}
        placeholder="Type to search"
        autofocus
        value={query}
        onKeyDown={onKey}
        onInput={({ currentTarget }) => {
          setQuery(currentTarget.value);
          setWanted(0);
        }}
      />
      {header}
      <div ref={list} id="picker-list" role="listbox" aria-label={title} tabIndex={-1} onMouseDown={keepFocus}>
        {found.map((item, at) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the search field has the focus and takes the keys
          <div
            key={at}
            id={`picker-${at}`}
            role="option"
            tabIndex={-1}
            aria-selected={at === index}
            title={item.detail}
            onClick={() => (onTry ? moveTo(at) : choose(item))}
            onDblClick={() => choose(item)}
          >
            <b>{item.name}</b>
            <span class="detail">{item.detail}</span>
            <span class="aside">{item.aside}</span>
          </div>
        ))}
        {found.length === 0 && <p class="empty">Nothing here{query && " has those words"}.</p>}
      </div>
      {footer && <footer>{footer(found[index], (action) => choose(found[index], action))}</footer>}
    </Dialog>
  );
}
