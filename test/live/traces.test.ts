import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Performer, ProgramError, seededRandom, VirtualMachine } from "../../src/live/index.ts";
import { COMMAND, scratchFolder } from "../support/command.ts";
import { describeWith, sharedPath } from "../support/needs.ts";
import { expectTrace, traced } from "./support.ts";

describeWith(["../shared"], "ash-vm's traces", () => {
  const { cases } = JSON.parse(readFileSync(sharedPath("reference/ash-vm/traces.json"), "utf8"));

  it("are all there", () => expect(cases).toHaveLength(60));

  it.each(cases)("$name", ({ bpm, seed, beats, program, later = [], events: expected }) => {
    for (const Machine of [VirtualMachine, Performer]) {
      const { vm, events } = traced({ bpm, random: seededRandom(seed) }, Machine);
      for (const run of [{ at: 0, sync: true, program }, ...later]) {
        vm.resume(run.at - vm.time);
        try {
          vm.run(run.program, run.sync);
        } catch (error) {
          expect(error).toBeInstanceOf(ProgramError);
          events.push({ t: vm.time, sec: vm.seconds, type: "error", kind: "rejected" });
        }
      }
      vm.resume(beats - vm.time);
      expectTrace(events, expected);
    }
  });

  it("match through timbrel live --trace", async () => {
    const folder = scratchFolder();
    const waiting = cases.filter(({ later }) => !later);
    expect(waiting).toHaveLength(57);
    const work = async () => {
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        const path = join(folder, `${next.name}.json`);
        writeFileSync(path, JSON.stringify(next.program));
        const flags = ["bpm", "seed", "beats"].flatMap((flag) => [`--${flag}`, String(next[flag])]);
        const output = await new Promise<string>((resolve, reject) =>
          execFile(process.execPath, [COMMAND, "live", path, "--trace", ...flags], (error, stdout) =>
            error ? reject(error) : resolve(stdout),
          ),
        );
        expectTrace(JSON.parse(`[${output.trim().replaceAll("\n", ",")}]`), next.events);
      }
    };
    await Promise.all([work(), work()]);
  });
});
