import { rmSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { median, runPeer, runTimbrel, startTable } from "./measure.ts";
import type { BenchContext } from "./suite.ts";

export const SOINTU = "Sointu on one thread, called as COMMAND SONG OUT.raw, writing stereo float32";

const BYTES_PER_SECOND = 44100 * 2 * 4;

/** Every run writes a new file, so that none pays for deleting the one before. */
function timeRender(output: string, render: () => number): { seconds: number; bytes: number } {
  const seconds = render();
  const bytes = statSync(output).size;
  rmSync(output);
  return { seconds, bytes };
}

/** The median seconds of `timbrel render` with each list of arguments. They take turns, so that noise hits all alike. */
export function timeRenders(
  scratch: string,
  argumentLists: string[][],
  runs: number,
): { seconds: number; bytes: number }[] {
  const output = join(scratch, "song.raw");
  const rounds = Array.from({ length: runs }, () =>
    argumentLists.map((args) => timeRender(output, () => runTimbrel(["render", ...args, "-o", output]))),
  );
  return rounds[0]!.map(({ bytes }, index) => ({
    bytes,
    seconds: median(rounds.map((round) => round[index]!.seconds)),
  }));
}

/** Prints each song's time on one thread beside Sointu's, and returns the ratios; none if no peer was given. */
export function compareWithSointu({ peers: { sointu }, scratch }: BenchContext, songs: string[]): number[] {
  const output = join(scratch, "song.raw");
  const printRow = startTable("song", "length, s", "Timbrel, s", "× real time", "Sointu, s", "× Sointu");
  if (!sointu) console.log('For ratios, pass --sointu "COMMAND".');
  return songs.flatMap((song) => {
    const [{ seconds, bytes }] = timeRenders(scratch, [[song, "--threads", "1"]], 3);
    const peer = sointu ? timeRender(output, () => runPeer(sointu, [song, output])) : undefined;
    if (peer && peer.bytes !== bytes) throw new Error(`the two renders of ${song} differ in length`);
    const length = bytes / BYTES_PER_SECOND;
    const versus = peer ? [peer.seconds.toFixed(1), (peer.seconds / seconds).toFixed(1)] : ["-", "-"];
    printRow(basename(song, ".yml"), length.toFixed(1), seconds.toFixed(3), (length / seconds).toFixed(0), ...versus);
    return peer ? [peer.seconds / seconds] : [];
  });
}
