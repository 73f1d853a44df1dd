import { encodePatch, exportLibrary, exportSong } from "timbrel/export";
import { ReferenceSynthesizer, renderSong } from "timbrel/synth";
import { expect, it } from "vitest";
import createWabt from "wabt";
import { randomSampleBank, randomSong } from "../support/random-patch.ts";
import { readSamples, relativeError } from "../support/songs.ts";
import { anySize, fileOf, importSource, PLAYERS, play } from "./players.ts";

const bank = randomSampleBank();
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => seed + 1);

/** Players round differently, so now and then a pulse's edge or a sample's word moves by a frame: up to -40 dB. */
const MOST_ERROR = 0.01;

it.each(seeds(Number(process.env.SONGS ?? 20)))("plays random song %i as the reference does", async (seed) => {
  const song = randomSong(seed);
  const rowSync = seed % 2 === 0;
  const syncs: number[] = [];
  const onSync = (values: Float32Array, row: number) => syncs.push(...(rowSync ? [row] : []), ...values);
  const expected = readSamples(renderSong(song, { samples: bank, engine: ReferenceSynthesizer, onSync }));
  const targets = [
    ...PLAYERS.map(([arch, encoding]) => [arch, "size", encoding] as const),
    [seed % 3 ? "wasm" : "js", "speed"] as const,
  ];
  for (const [arch, optimize, encoding] of targets) {
    // Each seed stops the search at another variant.
    const options = { samples: bank, rowSync, optimize, encoding, compress: anySize, trials: (seed * 7) % 60 };
    const { samples, sync = [] } = await play(song, arch, options);
    expect(relativeError(samples, expected), `${arch} ${encoding ?? optimize}`).toBeLessThan(MOST_ERROR);
    if (sync.length + syncs.length > 0) expect(relativeError(sync, syncs), `${arch} sync`).toBeLessThan(MOST_ERROR);
  }
});

it("writes text that assembles to the very module", async () => {
  const wabt = await createWabt();
  const options = (seed: number) => ({
    arch: "wasm" as const,
    samples: bank,
    pcm16: seed % 2 === 0,
    compress: anySize,
    encoding: PLAYERS[seed % 3][1],
  });
  const exports = seeds(9).map((seed) => exportSong(randomSong(seed), { ...options(seed), trials: 6 * seed }));
  for (const exported of await Promise.all([...exports, exportLibrary({ arch: "wasm" })])) {
    const assembled = wabt.parseWat("player.wat", fileOf(exported, ".wat")).toBinary({}).buffer;
    expect(Buffer.compare(assembled, fileOf(exported, ".wasm"))).toBe(0);
  }
});

async function openLibraries() {
  const { default: js } = await importSource(fileOf(await exportLibrary({ arch: "js" }), ".js"));
  const module = new WebAssembly.Module(fileOf(await exportLibrary({ arch: "wasm" }), ".wasm"));
  const { m, p, s, load, trigger, release, render } = new WebAssembly.Instance(module, { m: Math }).exports;
  const wasm = (patch: Uint8Array) => {
    new Uint8Array(m.buffer).set(patch, p.value);
    if (!load()) throw new Error("another version");
    const renderFrames = (frames: number) => {
      render(frames);
      return new Float32Array(m.buffer, s.value, 2 * frames).slice();
    };
    return { trigger, release, render: renderFrames };
  };
  return { js, wasm };
}

it.each(["js", "wasm"])("the %s library plays one patch after another as the reference does", async (arch) => {
  const open = (await openLibraries())[arch];
  for (const seed of seeds(20)) {
    const { patch, bpm } = randomSong(seed);
    const synth = open(encodePatch(patch, { bpm, samples: bank }));
    const reference = new ReferenceSynthesizer(patch, { bpm, samples: bank });
    const expected = new Float32Array(2 * 4000);
    reference.noteOn(0, 70);
    reference.render(expected, 0, 3000);
    reference.noteOff(0);
    reference.render(expected, 3000, 1000);
    synth.trigger(0, 70);
    synth.trigger(-1, 50);
    const held = synth.render(3000);
    synth.release(0);
    expect(relativeError([...held, ...synth.render(1000)], expected), `seed ${seed}`).toBeLessThan(MOST_ERROR);
  }
  expect(() => open(Uint8Array.of(99, ...new Uint8Array(20)))).toThrow("another version");
});
