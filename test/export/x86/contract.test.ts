import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ReferenceSynthesizer, renderSong } from "timbrel/synth";
import { describe, expect, it } from "vitest";
import { ROOT } from "../../support/command.ts";
import { describeWith } from "../../support/needs.ts";
import { randomSampleBank, randomSong } from "../../support/random-patch.ts";
import {
  constant,
  instrument,
  maxDifference,
  oscillator,
  out,
  peakOf,
  readSamples,
  songOf,
  unit,
} from "../../support/songs.ts";
import { runMain } from "../../support/x86-player.ts";
import { brotli, fileOf } from "../players.ts";
import {
  ARCHS,
  buildLibrary,
  buildPlayer,
  flatBinary,
  linkWithC,
  play,
  RENDER_PROGRAM,
  splitOutput,
  workspace,
} from "./toolchain.ts";

const bank = randomSampleBank();
const reference = (song, samples?) => readSamples(renderSong(song, { samples, engine: ReferenceSynthesizer }));
const shortSong = (units, voices = 1, name?: string) => songOf([instrument(units, voices, name)], [[69]], 600);
const sampler = () => oscillator({ type: 4, samplestart: 900, loopstart: 40, looplength: 60 });
const sampleSong = () => shortSong([sampler(), unit("sync"), out()]);
/** A sample's word may change a frame early or late, and neighbours in the bank are up to 0.04 apart. */
const ONE_WORD = 0.05;

describeWith(["nasm", "yasm", "gcc", "ld"], "the x86 players", () => {
  describe.each(ARCHS)("%s", (arch) => {
    it.each(["nasm", "yasm"])("links to C through %s, and loads gm.dls", async (assembler) => {
      const player = await buildPlayer(sampleSong(), { arch, rowSync: true });
      expect(player.warnings).toEqual([expect.stringContaining("gm.dls")]);
      const space = workspace(player);
      linkWithC(space, arch, RENDER_PROGRAM, assembler);
      expect(peakOf(splitOutput(space, runMain(space.folder, arch)).samples as Float32Array)).toBe(0);
      space.write("gm.dls", new Uint8Array(bank.buffer));
      const { samples, sync } = splitOutput(space, runMain(space.folder, arch));
      expect(maxDifference(samples, reference(sampleSong(), bank))).toBeLessThan(ONE_WORD);
      expect([...sync.subarray(2, 4)]).toEqual([Math.fround(256 / 1102), samples[2 * 256]]);
    });

    it("embeds only the words that the song reads", async () => {
      const [withBank, without] = await Promise.all(
        [bank, undefined].map((samples) => play(sampleSong(), { arch, samples })),
      );
      expect(maxDifference(withBank.samples, reference(sampleSong(), bank))).toBeLessThan(ONE_WORD);
      expect(Buffer.from(withBank.player.bytes).subarray(-200)).toEqual(Buffer.from(bank.slice(900, 1000).buffer));
      expect(withBank.player.bytes.length).toBeLessThan(without.player.bytes.length + 200);
    });

    const bits = arch === "386" ? 32 : 64;
    it.each([
      [
        "windows",
        "win",
        arch === "386"
          ? ["_su_render_song@4", "_su_load_gmdls@0", "_syncBuf", "_ReadFile@20"]
          : ["su_render_song", "syncBuf", "ReadFile"],
      ],
      ["darwin", "macho", ["_su_render_song", "_su_load_gmdls", "_syncBuf"]],
    ] as const)("assembles for %s, under its names", async (os, format, names) => {
      const exports = [
        await buildLibrary({ arch, os }),
        await buildPlayer(randomSong(3), { arch, os, pcm16: true, rowSync: true }),
        await buildPlayer(sampleSong(), { arch, os }),
      ];
      for (const assembler of ["nasm", "yasm"]) {
        const objects = exports.map((each) => {
          const { run, read } = workspace(each);
          run(assembler, "-Werror", "-f", format + bits, "song.inc", "-o", "include.o");
          run(assembler, "-Werror", "-f", format + bits, "song.asm", "-o", "song.o");
          return read("song.o");
        });
        for (const name of names) expect(objects[2].includes(name), `${assembler} ${name}`).toBe(true);
      }
    });

    it("keeps a stack that the x87 cannot hold in memory", async () => {
      const waves = Array.from({ length: 20 }, (_, index) =>
        oscillator({ transpose: 50 + index, gain: 6, unison: index % 3 }),
      );
      const song = shortSong([...waves, ...waves.slice(1).map(() => unit("addp")), out()]);
      expect(maxDifference((await play(song, { arch })).samples, reference(song))).toBeLessThan(1e-4);
    });

    it.each([
      [
        "reads beneath the stack",
        [
          constant(0.5),
          unit("xch"),
          unit("loadnote"),
          unit("addp", { stereo: 1 }),
          unit("loadnote"),
          unit("loadnote"),
          unit("addp"),
          unit("add"),
          out(),
        ],
      ],
      [
        "is 0 where bending divides by 0",
        [constant(1), unit("distort", { drive: 0 }), constant(0), unit("distort", { drive: 128 }), out(1)],
      ],
      [
        "sends to its own amount",
        [
          constant(0.25, 1),
          unit("send", { amount: 90, target: 1, stereo: 1 }, { id: 1 }),
          unit("send", { amount: 99, target: 1 }),
          unit("send", { amount: 99, target: 2 }),
          unit("out", { gain: 9, stereo: 1 }, { id: 2 }),
        ],
      ],
      ["compresses from a threshold of 0", [constant(0.5), unit("compressor", { invgain: 128, ratio: 64 }), out(1)]],
      ["is slowed by speed", [constant(-0.5), unit("speed"), oscillator(), out()]],
    ])("%s as the reference does", async (_, units) => {
      const song = shortSong(units);
      expect(maxDifference((await play(song, { arch })).samples, reference(song))).toBeLessThan(1e-4);
    });

    it("clips 16-bit samples", async () => {
      const song = shortSong([constant(-1), constant(1), unit("invgain", { invgain: 32, stereo: 1 }), out(1)]);
      expect([...(await play(song, { arch, pcm16: true })).samples.subarray(0, 2)]).toEqual([32767, -32767]);
    });

    it("keeps names and comments as text", async () => {
      const text = 'a\n%error b\r#error c */ d /* "\u2028\0\u001a é ??/\n\\';
      const song = shortSong([oscillator({}, { comment: text }), out()], 1, text);
      song.patch[0].comment = text;
      const space = workspace(await buildPlayer(song, { arch, name: text }));
      const plain = await buildPlayer(shortSong([oscillator(), out()]), { arch });
      expect(flatBinary(space, arch)).toEqual(Buffer.from(plain.bytes));
      for (const assembler of ["nasm", "yasm"]) linkWithC(space, arch, RENDER_PROGRAM, assembler);
      space.run("nasm", "-Werror", "-f", "elf32", "song.inc");
      expect(String(space.read("song.asm"))).toContain("é");
    });
  });

  it("builds the example, which writes a WAV file", async () => {
    const song = shortSong([oscillator(), out()]);
    const space = workspace(await buildPlayer(song, { arch: "amd64" }));
    linkWithC(space, "amd64", readFileSync(join(ROOT, "examples/x86/song-to-wav.c"), "utf8"));
    runMain(space.folder, "amd64", "song.wav");
    const wav = space.read("song.wav");
    expect([wav.toString("latin1", 8, 16), wav.readUInt32LE(24), wav.readUInt32LE(40)]).toEqual([
      "WAVEfmt ",
      44100,
      8 * 1102,
    ]);
    expect(maxDifference(new Float32Array(Uint8Array.from(wav).buffer, 44), reference(song))).toBeLessThan(1e-4);
  });
});

describe("an x86 export", () => {
  const bytesOf = async (units) => (await buildPlayer(shortSong(units), { arch: "386" })).bytes;

  it("pays only for what the song uses", async () => {
    const plain = await bytesOf([oscillator(), out()]);
    expect(await bytesOf([oscillator(), unit("belleq", {}, { disabled: true }), out()])).toEqual(plain);
    expect((await bytesOf([oscillator({ unison: 1 }), out()])).length).toBeGreaterThan(plain.length + 20);
  });

  it("gets smaller by searching", async () => {
    const sizeAfter = async (trials: number) =>
      brotli(
        (await buildPlayer(randomSong(5), { arch: "386", samples: bank.subarray(0, 0), compress: brotli, trials }))
          .bytes,
      );
    expect(await sizeAfter(30)).toBeLessThan(await sizeAfter(0));
  });

  it("defines Sointu's macros in the header and the include", async () => {
    const player = await buildPlayer(sampleSong(), { arch: "386", pcm16: true, rowSync: true });
    const macros = `CHANNEL_COUNT 2,LENGTH_IN_SAMPLES 1102,SAMPLE_RATE 44100,BPM 600,ROWS_PER_BEAT 4,ROWS_PER_PATTERN 1,
      LENGTH_IN_PATTERNS 1,LENGTH_IN_ROWS 1,SAMPLES_PER_ROW 1102,SAMPLE_SIZE 2,SAMPLE_RANGE 32767.0,SAMPLE_PCM16,SYNC,
      NUMSYNCS 2,LOAD_GMDLS`.split(/,\s*/);
    for (const extension of [".h", ".inc"]) {
      const text = fileOf(player, extension).replace(/ +/g, " ");
      for (const macro of macros) expect(text).toContain(`define SU_${macro}\n`);
    }
  });

  it.each([
    [shortSong([constant(0), out()], 256, "choir"), /256 voices.* 255.*instrument \d \("choir"\)/],
    [
      shortSong([constant(0), unit("delay", {}, { varargs: Array(256).fill(9) }), out()], 1, "hall"),
      /instrument \d \("hall"\), unit 2 has 256 delay lines/,
    ],
    [
      shortSong([oscillator({ type: 4, samplestart: 2 ** 30 }), out()]),
      /instrument \d plays a sample at word 1073741824/,
    ],
  ])("refuses what does not fit, with the instrument and the number (%#)", async (song, message) => {
    await expect(buildPlayer(song, { arch: "amd64" })).rejects.toThrow(message);
  });
});
