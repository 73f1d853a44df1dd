import type { ComponentChildren } from "preact";
import { useStudio, useValue } from "./hooks.ts";
import { Icon, type IconName } from "./icon.tsx";

export interface CommandButtonProps {
  id: string;
  icon?: IconName;
  /** Makes it a toggle. */
  pressed?: boolean;
  disabled?: boolean;
  class?: string;
  children?: ComponentChildren;
}

/** Keeps the focus where it was, so that typing goes on in the score after a click. */
export const keepFocus = (event: Event): void => event.preventDefault();

/** A button for a command, with the command's keys in its tip. Without children, the command's title is its label. */
export function CommandButton({ id, icon, pressed, children, ...rest }: CommandButtonProps) {
  const { commands } = useStudio();
  const command = useValue(commands.all, (all) => all.find((each) => each.id === id));
  useValue(commands.keymap);
  if (!command) return null;
  const [key] = commands.keysOf(command);
  return (
    <button
      type="button"
      title={key ? `${command.title} (${key})` : command.title}
      aria-label={icon && !children ? command.title : undefined}
      aria-pressed={pressed}
      onMouseDown={keepFocus}
      onClick={() => commands.run(id)}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children ?? (icon ? null : command.title)}
    </button>
  );
}
