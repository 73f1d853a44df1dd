const PATHS = {
  play: "M4.5 2.5v11l9-5.5z",
  stop: "M3.5 3.5h9v9h-9z",
  record: "M8 3.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9z",
  start: "M3 3v10M6.5 3v10l7.5-5z",
  loop: "M2.5 8V7a2.5 2.5 0 0 1 2.5-2.5h8M11 2l2.5 2.5L11 7M13.5 8v1a2.5 2.5 0 0 1-2.5 2.5H3M5 14l-2.5-2.5L5 9",
  follow: "M8 2v8M4.5 7L8 10.5L11.5 7M3 13.5h10",
  panic: "M2 6v4h2.5L8 13V3L4.5 6zM10.5 6l4 4M14.5 6l-4 4",
  undo: "M6 3L2.5 6.5L6 10M3 6.5h7a3.2 3.2 0 0 1 0 6.5H8",
  redo: "M10 3l3.5 3.5L10 10M13 6.5H6a3.2 3.2 0 0 0 0 6.5h2",
  plus: "M8 3v10M3 8h10",
  close: "M4 4l8 8M12 4l-8 8",
  down: "M4.5 6.5L8 10l3.5-3.5",
  power: "M8 2.5V8M5 4.5a4.8 4.8 0 1 0 6 0",
  search: "M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9zM10.5 10.5L14 14",
  theme: "M8 2.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 0 0 0-11v11M8 5.5h4.5M8 8h5.5M8 10.5h4.5",
  help: "M5.5 5.5a2.5 2.5 0 1 1 3.8 2.2C8.4 8.2 8 8.8 8 10M8 13v.1",
  aim: "M8 4a4 4 0 1 0 0 8a4 4 0 0 0 0-8zM8 1.5V6M8 10v4.5M1.5 8H6M10 8h4.5",
  more: "M3 8h.1M8 8h.1M13 8h.1",
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
