import { execFile } from "node:child_process";
import type { DriverName } from "./protocol.ts";

export interface DeviceInfo {
  driver: DriverName;
  /** What the `device` option takes. */
  name: string;
  description: string;
}

/** What a program prints, or nothing if it is missing or fails. */
function outputOf(program: string, args: string[]): Promise<string> {
  return new Promise((resolve) => {
    const options = { env: { ...process.env, LC_ALL: "C" }, timeout: 10_000 };
    execFile(program, args, options, (error, text) => resolve(error ? "" : text));
  });
}

const LISTINGS = [
  { driver: "pulse", program: "pactl", args: ["list", "sinks"], entry: /^\tName: (.*)\n\tDescription: (.*)/gm },
  { driver: "alsa", program: "aplay", args: ["-L"], entry: /^(\S.*)((?:\n +.*)*)/gm },
] as const;

/** The outputs that can be chosen by name. The `native` driver has none: it uses the system's default. */
export async function listDevices(only?: DriverName): Promise<DeviceInfo[]> {
  const lists = LISTINGS.filter(({ driver }) => driver === (only ?? driver)).map(
    async ({ driver, program, args, entry }) =>
      [...(await outputOf(program, [...args])).matchAll(entry)].map(([, name = "", description = ""]) => ({
        driver,
        name,
        description: description.trim().replace(/\s*\n\s*/g, ", "),
      })),
  );
  return (await Promise.all(lists)).flat();
}
