import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import {
  circle,
  connectionsOf,
  formatTable,
  formatWeights,
  getWeights,
  mirrorWeights,
  parseTable,
} from "../../src/neural/index.ts";
import { loadTable, loadWeights } from "../../src/node/neural/index.ts";
import { describeWith, sharedPath } from "../support/needs.ts";

const weightsPath = (name) => sharedPath("reference/networks/weights", name);
const tableOf = (name) => loadTable(sharedPath("reference/networks/tables", name));
const open = async (name, shapes) => mirrorWeights(await loadWeights(weightsPath(name)), shapes);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const cellsOn = (table, column) => [...table.tensor(column, 0).data].flatMap((value, at) => (value ? [at] : []));

describeWith(["../shared"], "public weight files and tables", () => {
  it.each([
    ["cats_dogs.wts", "CatsAndDogs", 7, 12, 360, 120],
    ["necker_cube.wts", "NeckerCube", 1, 1, 240, 48],
    ["v1rf_rec2.wts.gz", "V1Rf", 3, 4, 107996, 43521.0886],
    ["pcore_good.wts.gz", "PCoreVS", 12, 25, 13075, 9060.0141],
    ["FaceNetworkCpp.wts", "FaceNetwork", 4, 6, 7168, 1801.1229],
  ])("reads %s", async (file, ...facts) => {
    const { name, layers, paths } = await open(file);
    const total = sum(paths.map((path) => sum(path.values("Wt"))));
    const synapses = sum(paths.map((path) => path.synapseCount));
    expect([name, layers.length, paths.length, synapses, total]).toEqual([
      ...facts.slice(0, 4),
      expect.closeTo(facts[4], 2),
    ]);
  });

  it.each([
    ["cats_dogs.wts", 1],
    ["necker_cube.wts", 2],
    ["v1rf_rec2.wts.gz", 1],
    ["pcore_good.wts.gz", 2],
  ])("writes %s back as emergent wrote it", async (file, version) => {
    const bytes = readFileSync(weightsPath(file));
    const original = String(file.endsWith(".gz") ? gunzipSync(bytes) : bytes).split("\n");
    const written = formatWeights(getWeights(await open(file)), { version, digits: 4 }).split("\n");
    expect(written.filter((line, at) => line !== original[at].replace("\t ]", "\t]")).slice(0, 3)).toEqual([]);
    expect(written.length).toBe(original.length);
  });

  it("puts each weight on its synapse", async () => {
    const cats = await open("cats_dogs.wts");
    expect([...cats.path("IdentityToColor").valuesInto("Wt", 0)]).toEqual([0, 0.5, 0.5, 0, 0, 1, 0, 0.5, 0.5, 0]);
    const cube = await open("necker_cube.wts", { NeckerCube: [1, 2, 4, 2] });
    expect([...cube.paths[0].valuesInto("Wt", 0).slice(0, 6)]).toEqual([NaN, 1, 1, 0, 1, 0]);
    expect(cube.layers[0].metadata.get("ActMAvg")).toBe("0.35");

    const { incoming } = (await open("v1rf_rec2.wts.gz")).layer("V1");
    const sums = [15067.3116, 14939.3414, 4363.3266, 9151.109].map((total) => expect.closeTo(total, 2));
    expect(incoming.map((path) => sum(path.values("Wt")))).toEqual(sums);
    expect(incoming[2].connections).toEqual(connectionsOf(circle({ radius: 4 }), [14, 14], [14, 14], true));

    const [first] = (await open("pcore_good.wts.gz")).layers;
    expect(sum(first.values("TrgAvg"))).toBeCloseTo(30.0916, 3);
    expect(new Set(first.incoming[0].values("Wt1"))).toEqual(new Set([0.5]));

    const faces = await open("FaceNetworkCpp.wts");
    expect(faces.metadata.get("Epoch")).toBe("300");
    expect(faces.layer("Input").value("Bias", 0)).toBeCloseTo(-0.108148, 6);
    expect(faces.path("EmotionToInput").value("Wt", 1, 0)).toBeCloseTo(0.517892, 6);
    expect(sum(faces.path("InputToIdentity").values("Wt"))).toBeCloseTo(647.0018, 2);
  });

  it.each([
    ["random_5x5_25.tsv", 25, [5, 5], 150, "evt_0", [0, 12, 13, 14, 17, 20]],
    ["emer_simple_lines_5x5_rec.dat", 6, [5, 5], 30, 'checks "and balances"', [0, 4, 12, 20, 24]],
    ["train_ab.tsv", 10, [6, 2, 3, 4], 360, "ab_0", [3, 6, 8, 15, 16, 21]],
  ])("reads %s", (file, rows, shape, total, name, on) => {
    const table = tableOf(file);
    expect([table.rowCount, table.text("Name", 0)]).toEqual([rows, name]);
    expect(table.columns.slice(1).map((column) => [column.shape, sum(column.values)])).toEqual([
      [shape, total],
      [shape, total],
    ]);
    expect(cellsOn(table, "Input").slice(0, on.length)).toEqual(on);
    expect(parseTable(formatTable(table, { delimiter: "," }))).toEqual(table);
  });

  it("reads a log, and leaves a backslash alone", () => {
    const log = tableOf("train_epc_log.csv");
    expect(log.columns.map(({ type }) => type)).toEqual(["int64", "int64", ...Array(6).fill("float64")]);
    const sums = ["OShidden ActAvg", "Epoch", "SSE", "PctErr"].map((name) => sum(log.column(name).values));
    expect(sums).toEqual([50, 31125, 223.4753, 42.85].map((total) => expect.closeTo(total, 3)));
    expect(tableOf("emer_simple_lines_5x5_rec.dat").text("Name", 1)).toBe("mitvert\\nand fitvert");
  });
});
