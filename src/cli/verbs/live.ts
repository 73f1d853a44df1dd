import { addLiveOptions, checkLiveFlags, type LiveFlags } from "../live/options.ts";
import type { DefineVerb } from "../verb.ts";

async function live(path: string, flags: LiveFlags): Promise<void> {
  checkLiveFlags(flags);
  if (flags.trace || flags.output !== undefined) await (await import("../live/offline.ts")).runOffline(path, flags);
  else await (await import("../live/follow.ts")).follow(path, flags);
}

export const define: DefineVerb = (command) => {
  command
    .description("Plays a live-coding program, and replaces it on the next beat whenever its file is saved.")
    .argument("<program>", "the text form or JSON, or - for standard input");
  addLiveOptions(command).action(live);
};
