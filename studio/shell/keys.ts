import { type Commands, FIXED_KEY, keyName } from "../model/commands.ts";
import type { Studio } from "../studio.ts";

/** The words in the `data-scope` of an element and of those around it, innermost first. */
export function scopesOf(element: Element | null): string[] {
  const scoped = element?.closest<HTMLElement>("[data-scope]");
  return scoped ? [...scoped.dataset.scope!.split(" "), ...scopesOf(scoped.parentElement)] : [];
}

export const takesText = (element: Element): boolean =>
  (element as HTMLElement).isContentEditable ||
  element.matches("textarea, input:not([type=range], [type=checkbox], [type=radio], [type=button], [type=file])");

/** Whether the focused element has a use of its own for a key. */
function isOwnKey(element: Element, key: string): boolean {
  if (element.matches("select:not(.cell *), input[type=range], input[type=radio]"))
    return !/^(Ctrl|Alt)\+|^F\d|^Space$/.test(key);
  // Space is a checkbox's only key.
  if (key === FIXED_KEY) return element.matches("[type=checkbox]");
  return key === "Enter" && element.matches("button, a, summary");
}

function dispatch(commands: Commands, event: KeyboardEvent, page: string): void {
  const key = keyName(event);
  const target = event.target as Element;
  if (!key || event.defaultPrevented || event.isComposing || isOwnKey(target, key)) return;
  if (key !== FIXED_KEY && target.closest("dialog, [role=menu]")) return;
  const command = commands.find(key, [...scopesOf(target), page]);
  if (!command) return;
  // A space means nothing in a number or at the start of a search.
  const isIdleSpace = key === FIXED_KEY && target.matches("[type=number], [type=search]:placeholder-shown");
  const isShortcut = command.whileTyping && /^(Ctrl|Alt)\+|^(Shift\+)?F\d|^Escape$|Enter$/.test(key);
  if (takesText(target) && !isShortcut && !isIdleSpace) return;
  event.preventDefault();
  if (!(event.repeat && key === FIXED_KEY)) commands.run(command.id);
}

/** Runs the command of each key that nothing on the page has taken. */
export function listenForKeys({ commands, page }: Studio): void {
  document.addEventListener("keydown", (event) => dispatch(commands, event, page.get().id));
  // Firefox presses a focused button when Space comes up.
  document.addEventListener("keyup", (event) => {
    if (event.key === " " && (event.target as Element).matches("button")) event.preventDefault();
  });
}
