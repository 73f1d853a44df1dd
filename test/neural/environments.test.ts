import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  ConditioningEnvironment,
  Counters,
  Environments,
  FixedTable,
  FrequencyTable,
  parseTable,
  parseTimeScale,
  ShardedTable,
  TrackedNumber,
} from "../../src/neural/index.ts";
import { mpiShard } from "../../src/node/neural/index.ts";
import { ROOT, scratchFolder } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";

const upTo = (count) => [...Array(count).keys()];
const tableText = (count) => `n\n${upTo(count).join("\n")}\n`;
const sorted = (rows) => rows.toSorted((a, b) => a - b);

function epochOf(environment) {
  environment.step();
  return [environment.row, ...upTo(environment.trialCount - 1).map(() => environment.step() && environment.row)];
}

describe("environments", () => {
  it("count, and remember the previous value", () => {
    const counters = new Counters(["Epoch", "Trial"]);
    counters.get("Trial").set(4);
    expect(counters.statistics("Train")).toEqual({ "Train:Epoch": 0, "Train:Trial": 4 });
    expect(() => counters.get("Run")).toThrow('no time scale "Run"');
    expect(() => parseTimeScale("Aeon")).toThrow("Aeon");
    const value = new TrackedNumber(2);
    value.increment();
    expect(value.difference).toBe(1);
    value.set(3);
    expect([value.previous, value.difference]).toEqual([3, 0]);
  });

  it("are kept by mode", () => {
    const table = parseTable(tableText(3));
    const set = new Environments([new FixedTable(table), new FixedTable(table.view([2]), { name: "Test" })]);
    set.init(5);
    expect([epochOf(set.get("Test")), set.get("Train").counter("Run").current]).toEqual([[2], 5]);
    expect(() => set.get("Validate")).toThrow('no environment "Validate" (it has Train, Test)');
  });

  it("draw rows by their frequency", () => {
    const environment = new FrequencyTable(parseTable("Freq\n1\n0.25\n0\n"), { random: true, samples: 2.9 });
    const epochs = upTo(400).map(() => epochOf(environment));
    const counts = [0, 1, 2].map((row) => epochs.flat().filter((drawn) => drawn === row).length);
    expect([counts[0], Math.abs(counts[1] - 200) < 40, counts[2]]).toEqual([800, true, 0]);
    expect(new Set(epochs.map(({ length }) => length))).toEqual(new Set([2, 3, 4]));
    expect(() => new FrequencyTable(parseTable("Freq\n1\n-1\n"))).toThrow("row 1 has the frequency -1");
    expect(() => new FrequencyTable(parseTable("n\n1\n"))).toThrow('no column "Freq"');
  });

  it("share each epoch among any number of ranks", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.nat(20),
      fc.boolean(),
      (size, extra, equalShares) => {
        const table = parseTable(tableText(size + extra));
        const shards = upTo(size).map((rank) => new ShardedTable(table, { rank, size, equalShares }));
        for (let epoch = 0; epoch < 3; epoch++) {
          const rows = shards.flatMap(epochOf);
          expect(new Set(rows).size).toBe(rows.length);
          expect([rows.length + shards[0].unusedCount, shards[0].unusedCount]).toEqual([
            size + extra,
            equalShares ? extra % size : 0,
          ]);
        }
      },
    );
    fc.assert(property, { seed: 1 });
    expect(() => new ShardedTable(parseTable(tableText(3)), { rank: 2, size: 2 })).toThrow("the rank");
  });

  it("take their rank from a launcher", () => {
    expect([mpiShard({}), mpiShard({ PMI_RANK: "1", PMI_SIZE: "4" })]).toEqual([
      { rank: 0, size: 1 },
      { rank: 1, size: 4 },
    ]);
    expect(() => mpiShard({ PMI_RANK: "x", PMI_SIZE: "4" })).toThrow("PMI_RANK=x");
  });

  it("vary a conditioning trial by chance", () => {
    const schedule = { B: { on: 2, off: 5, onJitter: 1 }, reward: { on: 4, off: 5, probability: 0.5, value: -2 } };
    const environment = new ConditioningEnvironment({ events: 6, schedule });
    const trials = upTo(200).map(() =>
      upTo(6).map(
        () => environment.step() && [environment.state("Input").data.indexOf(1), environment.state("Reward").data[0]],
      ),
    );
    expect(new Set(trials.map((events) => events.find(([unit]) => unit >= 0)[0]))).toEqual(new Set([7, 8, 9]));
    expect(Math.abs(trials.filter((events) => events[4][1] === -2).length - 100)).toBeLessThan(25);
    expect(environment.counters.statistics()).toEqual({ Run: 0, Trial: 199, Event: 5 });
    expect(() => new ConditioningEnvironment({ schedule: { A: { on: 5, off: 21 } } })).toThrow("the offset of A");
  });
});

describeWith(["mpirun"], "under MPI's launcher", () => {
  it("three ranks cover each epoch once between them", () => {
    const folder = scratchFolder();
    const library = (room) => JSON.stringify(pathToFileURL(join(ROOT, "dist", `${room}.js`)));
    writeFileSync(join(folder, "rows.tsv"), tableText(25));
    writeFileSync(
      join(folder, "rank.mjs"),
      `import { ShardedTable } from ${library("neural")};
      import { loadTable, mpiShard, writeWholeFile } from ${library("node")};
      const shard = new ShardedTable(loadTable("rows.tsv"), mpiShard());
      const epochs = [[], [], []];
      while (shard.step() && shard.counter("Epoch").current < 3) epochs[shard.counter("Epoch").current].push(shard.row);
      writeWholeFile(mpiShard().rank + ".json", JSON.stringify(epochs));`,
    );
    const env = { ...process.env, OMPI_ALLOW_RUN_AS_ROOT: "1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1" };
    execFileSync("mpirun", ["--oversubscribe", "-n", "3", process.execPath, "rank.mjs"], {
      cwd: folder,
      env,
      timeout: 120_000,
    });
    const ranks = upTo(3).map((rank) => JSON.parse(readFileSync(join(folder, `${rank}.json`), "utf8")));
    const epochs = upTo(3).map((epoch) => ranks.flatMap((rank) => rank[epoch]));
    expect(epochs.map(sorted)).toEqual([upTo(25), upTo(25), upTo(25)]);
    expect(new Set(epochs.map(String)).size).toBe(3);
    expect(ranks.map(([first]) => first.length)).toEqual([9, 8, 8]);
  });
});
