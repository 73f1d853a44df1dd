import type { Directory } from "../../signal/compile.ts";
import { BLOCK_FRAMES, CELL, HEADER } from "../../signal/memory-map.ts";
import type { Probes } from "../../synth/fast/patch-graph.ts";
import type { Settings } from "../back-end.ts";
import type { Sequencer, VoiceAccess } from "../machine/sequencer.ts";

/** The most frames that one call of `render` gives. */
export const MOST_FRAMES = 16384;

/** A voice's record: the addresses of its note and held controls, the start and size of its states, and a spare word. */
export const VOICE_BYTES = 20;

export const voiceAccess = ({ initialOffset }: Directory): VoiceAccess => ({
  turn: "words[$voice + 16]",
  play: (note) => `{
    $starts = ${note};
    cells[words[$voice + 4]] = $starts > 0;
    words[${HEADER.changed}] = 1;
    if ($starts) {
      cells[words[$voice]] = $starts;
      copy(words[$voice + 8], words[$voice + 8] + ${initialOffset}, words[$voice + 12]);
    }
  }`,
});

/** Where the driver keeps its place between calls, in bytes from STATE. */
export const STATE = { isReady: 0, row: 4, tick: 8, isRowBegun: 12, syncValues: 16, size: 20 } as const;

const kept = (name: keyof typeof STATE): string => `words[STATE + ${STATE[name]}]`;

/** How many bytes it takes to remember the moment before a block. */
export const undoBytes = ({ valuesEnd, sleepers }: Directory): number => valuesEnd + sleepers.end - sleepers.start;

/** Only running a block tells where a row's ticks run out. If that is inside it, the block runs again up to there. */
function stepAtSpeed({ valuesEnd, sleepers }: Directory, extraTicks: string, ticksPerRow: number): string {
  const sleeperBytes = sleepers.end - sleepers.start;
  return `
    copy(UNDO, 0, ${valuesEnd});
    copy(UNDO + ${valuesEnd}, ${sleepers.start}, ${sleeperBytes});
    $fault = $run($count);
    for ($used = 0; $used < $count & $tick < ${ticksPerRow}; $used++) $tick += cells[${extraTicks} + $used * 4] + 1;
    if ($used < $count) {
      copy(0, UNDO, ${valuesEnd});
      copy(${sleepers.start}, UNDO + ${valuesEnd}, ${sleeperBytes});
      words[${HEADER.planIsStale}] = 1;
      $fault = $run($count = $used);
    }`;
}

export interface DriverParts {
  directory: Directory;
  probes: Probes;
  sequencer: Sequencer;
  /** Runs once, before the first block. */
  setUp: string;
}

/** The body of `render($frames)`, which plays the score on the compiled engine and leaves its count in `$done`. */
export function driverCode({ directory, probes, sequencer, setUp }: DriverParts, { pcm16, rowSync }: Settings): string {
  const { rows, ticksPerRow } = sequencer;
  const probe = (index: number): string => `words[${directory.probes[index]! + CELL.current}]`;
  const syncValues = Array.from({ length: probes.syncs }, (_, index) => `cells[${probe(index)}]`);
  if (rowSync) syncValues.unshift(`$row + ${kept("tick")} / ${ticksPerRow}`);
  const record = (value: string) => `cells[${kept("syncValues")} * 4 + SYNC] = ${value}; ${kept("syncValues")} += 1;`;
  const limit = (name: string, most: string | number): string => `${name} = ${name} < ${most} ? ${name} : ${most};`;
  const step = probes.hasTicks
    ? stepAtSpeed(directory, probe(probes.syncs), ticksPerRow)
    : `${limit("$count", `${ticksPerRow} - $tick`)} $fault = $run($count); $tick += $count;`;
  const deliver = pcm16
    ? `for ($word = 0; $word < $count * 2; $word++)
         shorts[$done * 4 + $word * 2 + OUTPUT] = nearest(max(min(cells[$word * 4 + ${directory.frames}], 1), -1) * 32767);`
    : `copy($done * 8 + OUTPUT, ${directory.frames}, $count * 8);`;
  return `
    if (!${kept("isReady")}) { ${setUp} ${kept("isReady")} = 1; }
    ${limit("$frames", MOST_FRAMES)}
    ${kept("syncValues")} = 0;
    for ($done = 0; $done < $frames & ($row = ${kept("row")}) < ${rows}; $done += $count) {
      if (!${kept("isRowBegun")}) { ${sequencer.code} }
      $tick = ${kept("tick")};
      $room = ${BLOCK_FRAMES} - (words[${HEADER.clock}] & ${BLOCK_FRAMES - 1});
      $count = $frames - $done;
      ${limit("$count", "$room")}
      ${step}
      if ($room == ${BLOCK_FRAMES}) { ${syncValues.map(record).join(" ")} }
      ${deliver}
      ${kept("isRowBegun")} = $tick < ${ticksPerRow};
      ${kept("tick")} = $tick * ${kept("isRowBegun")};
      ${kept("row")} += !${kept("isRowBegun")};
    }`;
}
