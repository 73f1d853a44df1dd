import { spawn } from "node:child_process";
import { serveStudio } from "../../node/studio-server.ts";
import { type DefineVerb, UsageError } from "../verb.ts";

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new UsageError(`--port is ${text}, but must be from 0 to 65535`);
  return Number(text);
}

function openBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] };
  const [program, ...args] = openers[process.platform] ?? ["xdg-open"];
  const fail = (): void => console.error("No browser could be opened: open the address yourself.");
  const child = spawn(program!, [...args, url], { stdio: "ignore", detached: true });
  child.on("error", fail).on("exit", (code) => code && fail());
  child.unref();
}

export const define: DefineVerb = (command) => {
  command
    .description("Serves the studio, a tracker, to this computer only, and opens it in the browser.")
    .argument("[song]", "the file to open and save to; a .yml or .json file is made if there is none")
    .option("--port <number>", "0 for any free one (default: the first free one from 4747 on)", parsePort)
    .option("--no-open", "do not open the browser")
    .action(async (song: string | undefined, { port, open }: { port?: number; open: boolean }) => {
      if (song === "-") throw new UsageError("the studio needs a file, not standard input");
      const { url } = await serveStudio({ song, port });
      console.log(url);
      console.error(`The studio is running${song === undefined ? "" : ` with ${song}`}. Ctrl-C stops it.`);
      if (open) openBrowser(url);
    });
};
