import type { Language } from "../../mode.ts";
import { editingHelp } from "./editing.ts";
import { Panel } from "./panel.tsx";
import { Player } from "./player.ts";

const FILES = import.meta.glob<string>("../../../../../examples/forth/*.fs", {
  eager: true,
  query: "?raw",
  import: "default",
});

export default {
  // Each file's first line is a comment with its title.
  examples: Object.values(FILES).map((text) => ({ title: /^\\ ([^:\n]*)/.exec(text)![1]!, text })),
  start(host) {
    const player = new Player(host);
    return {
      extensions: editingHelp(() => player.state.get().words),
      evaluate: (view, block) => player.evaluate(view, block),
      stop: () => player.stop(),
      Panel: () => <Panel player={player} />,
    };
  },
} satisfies Language;
