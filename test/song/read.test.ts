import fc from "fast-check";
import { CORE_SCHEMA, dump, load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { parseFullYaml } from "../../src/song/formats/full-yaml.ts";
import { parseSimpleYaml } from "../../src/song/formats/simple-yaml.ts";
import { decodeDocument } from "../../src/song/formats/sointu.ts";
import {
  assertPlayable,
  checkSong,
  checkSongFile,
  LIMITS,
  readInstrument,
  readPatch,
  readSong,
  readSongFile,
  SongError,
  writeSong,
} from "../../src/song/index.ts";
import { edited, failure, mutationsOf, SONG } from "./fixtures.ts";

const song = readSong(SONG);
const messageOf = (input: string | Uint8Array) =>
  failure(() => assertPlayable(readSong(input, { name: "a.yml" }))).message;

describe("reading", () => {
  it("gives plain data", () => {
    expect(song).toMatchObject({ bpm: 126, rowsPerBeat: 4, score: { rowsPerPattern: 4, length: 2 } });
    expect(song.score.tracks).toStrictEqual([
      {
        numVoices: 2,
        order: [0, 1],
        patterns: [
          [57, 1, 64, 0],
          [60, 1, 1, 0],
        ],
      },
    ]);
    expect(song.patch[1].units[1]).toStrictEqual({
      type: "delay",
      parameters: { damp: 20, dry: 0, feedback: 70, notetracking: 2, pregain: 90, stereo: 1 },
      varargs: [24, 36],
    });
    expect(structuredClone(song)).toStrictEqual(song);
  });

  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  it.each<[string, string | Uint8Array]>([
    ["a byte-order mark", Buffer.from(`\ufeff${SONG}`)],
    ["UTF-16 LE", utf16(`\ufeff${SONG}`)],
    ["UTF-16 BE", utf16(`\ufeff${SONG}`).swap16()],
    ["UTF-16 LE with no mark", utf16(SONG)],
    ["UTF-16 BE with no mark", utf16(SONG).swap16()],
    ["Windows-1252", Buffer.from(SONG.replace("“", "\x93").replace("”", "\x94"), "latin1")],
    ["CRLF", SONG.replaceAll("\n", "\r\n")],
    ["CR", SONG.replaceAll("\n", "\r")],
    ["no last line break", SONG.trimEnd()],
    ["keys in upper case", SONG.replace(/\w+:/g, (key) => key.toUpperCase())],
    ["document markers", `---\n${SONG}...\n`],
    ["block lists", dump(load(SONG), { noArrayIndent: true })],
    ["JSON with tabs", JSON.stringify(load(SONG), undefined, "\t")],
    ["no rowsperbeat or length", edited("    length: 2\n", "", edited("rowsperbeat: 4\n", ""))],
    ["other spellings of numbers", edited("[57, 1, 64, 0]", "[0x39, +1, 0100, 0.0]")],
    [
      "anchors and merges",
      edited("{gain: 100, stereo: 1}", "{<<: {stereo: *on}, gain: 100}", edited("stereo: 1", "stereo: &on 1")),
    ],
  ])("reads the same song with %s", (_, input) => {
    expect(readSong(input)).toStrictEqual(song);
  });

  it("reads the JSON of Sointu, with its zeros and base64", () => {
    const Units = [{ Type: "pop", ID: 0, Parameters: { stereo: 1 }, VarArgs: null, Disabled: false, Comment: "" }];
    const read = readSong(
      JSON.stringify({
        BPM: 90,
        Score: { Tracks: [{ NumVoices: 1, Effect: false, Order: null, Patterns: ["OQH/", null] }], RowsPerPattern: 3 },
        Patch: [{ Name: "", NumVoices: 1, ThreadMaskM1: 0, MIDI: { Channel: 3, Velocity: false }, Units }],
      }),
    );
    expect(read.score.tracks[0].patterns).toEqual([[57, 1, 255], []]);
    expect(read.patch).toStrictEqual([
      { numVoices: 1, units: [{ type: "pop", parameters: { stereo: 1 } }], unknown: { midi: { channel: 3 } } },
    ]);
  });

  it("keeps UTF-8 letters beside a stray byte", () => {
    expect(readSong(Buffer.concat([Buffer.from(SONG), Buffer.from("# \xe9", "latin1")])).patch).toEqual(song.patch);
  });

  it("folds the old negative filter outputs into the current ones", () => {
    const { units } = readInstrument(
      "units:\n- type: filter\n  parameters: {bandpass: 1, negbandpass: 1, neghighpass: 1}",
    );
    expect(units[0].parameters).toStrictEqual({ bandpass: 0, highpass: -1 });
  });

  it.each(["808", "1.10", "0x10", "True", "2020-01-02", "007"])("keeps the name %s as it was typed", (name) => {
    expect(readSong(edited("Echo", name)).patch[1].name).toBe(name);
  });

  it("tells the kinds apart by content, and names an instrument after its file", () => {
    const text = "units:\n  - type: loadnote\n";
    expect(readInstrument(text, { name: "C:\\sounds\\Soft pad.v2.YML" })).toMatchObject({
      name: "Soft pad.v2",
      numVoices: 1,
    });
    expect(readSongFile(dump((load(SONG) as { patch: object }).patch))).toEqual({
      kind: "patch",
      format: "yaml",
      patch: song.patch,
    });
    expect(readPatch(SONG, { name: "song.4kp" })).toEqual(song.patch);
    expect(messageOf(text)).toBe("a.yml: the file holds a single instrument, not a song");
  });
});

describe("the layout of 2020", () => {
  const OLD = `bpm: 90
hold: 3
patterns: [[70, 3], [71, 3], [72, 0]]
tracks:
  - {numvoices: 1, sequence: [2, 2, 9]}
  - numvoices: 1
    sequence: [0, 2, 0]
patch:
  instruments:
    - numvoices: 1
      units:
        - {type: oscillator, parameters: {type: 4, color: 1}}
        - {type: delay, parameters: {delay: 1, count: 2}}
        - {type: send, parameters: {unit: 0, voice: 0}}
        - {type: send, parameters: {unit: 1, voice: 3}}
        - {type: send, parameters: {unit: 0, voice: 4, sendpop: 1}}
    - numvoices: 2
      units:
        - {type: loadnote, parameters: {}}
        - {type: out, parameters: {gain: 64}}
  delaytimes: [100, 200, 300]
  sampleoffsets: [{start: 1}, {start: 50, loopstart: 6, looplength: 7}]
`;

  it("shares out the patterns, and keeps those that are not played", () => {
    expect(readSong(OLD).score).toStrictEqual({
      rowsPerPattern: 2,
      length: 3,
      tracks: [
        {
          numVoices: 1,
          order: [0, 0, -1],
          patterns: [
            [72, 0],
            [71, 1],
          ],
        },
        {
          numVoices: 1,
          order: [0, 1, 0],
          patterns: [
            [70, 1],
            [72, 0],
          ],
        },
      ],
    });
  });

  it("aims sends by id, and moves the tables into the units", () => {
    const { patch, unknown } = readSong(OLD);
    expect(patch[0].units.slice(2).map(({ parameters }) => [parameters.target, parameters.voice])).toEqual([
      [patch[0].units[0].id, 0],
      [patch[1].units[1].id, 2],
      [0, 0],
    ]);
    expect(patch[0].units[0].parameters).toMatchObject({ samplestart: 50, loopstart: 6, looplength: 7 });
    expect(patch[0].units[1]).toStrictEqual({ type: "delay", parameters: {}, varargs: [200, 300] });
    expect(unknown).toBeUndefined();
  });

  it("names the lines of the old file", () => {
    expect(messageOf(edited("loadnote", "loadnot", OLD))).toMatch(/^a.yml:19: instrument 2, unit 1 /);
    expect(messageOf(edited("[0, 2, 0]", "[0, x]", OLD))).toMatch(/^a.yml:7: track 2: entry 2 of sequence/);
  });
});

describe("bad input", () => {
  it.each<[string | Uint8Array, string | RegExp]>([
    [
      edited("oscillator", "oscilator"),
      'a.yml:19: instrument 1 ("Flûte “douce”"), unit 3 (oscilator): unknown unit "oscilator"; did you mean "oscillator"?',
    ],
    [edited("type: pan", "type: constructor"), /:24: .*unknown unit "constructor"/],
    [edited("bpm: 126", "bpm: 0"), "a.yml:1: bpm is 0, but the tempo must be above 0"],
    [edited("bpm: 126", "bpm: 126.5"), "a.yml:1: bpm must be a whole number, but is 126.5"],
    [edited("bpm: 126", "bpm: 9999999"), /:1: .*shorter than a sample/],
    [edited("bpm: 126\n", ""), /:1: the song has no bpm/],
    [edited("- numvoices: 2", "- numvoices: 4"), "a.yml:5: track 1: the tracks use 4 voices, but the patch has only 3"],
    [edited("numvoices: 1", "numvoices: 0"), /:29: instrument 2 \("Echo"\): numvoices is 0/],
    [edited("[60, 1", "[300, 1"), /:7: track 1: row 0 of pattern 1 has the note 300/],
    [edited("[60, 1", "[C-4, 1"), /:7: track 1: entry 1 of pattern 1 must be a whole number, but is the text "C-4"/],
    [edited("panning: 60", "panning: left"), /:25: instrument 1 .*unit 5 \(pan\): panning must be a whole number/],
    [edited("panning: 60", "panning: -1"), /:25: .*panning is -1, but must be from 0 to 128/],
    [edited("type: 1}", "type: 5}"), /:21: .*type is 5, but must be a whole number from 0 to 4/],
    [edited("channel: 2", "channel: 7"), /:32: .*stereo needs two/],
    [edited("[24, 36]", "[24, -1]"), /:35: .*a time is -1/],
    [
      edited("type: mulp", "type: mul"),
      /:14: instrument 1 .*unit 1 \(envelope\): the stack must end empty, but 2 signals are left/,
    ],
    [
      edited("type: pan", "type: clip"),
      /:26: .*unit 6 \(outaux\): needs 2 signals, but the stack holds 1: more is popped than pushed/,
    ],
    [edited("rowsperbeat: 4", "rowsperbeat: 4\nBPM: 3"), /"bpm" is there twice/],
    [edited("rowsperbeat: 4", "bpm: 3"), /:2: not valid YAML: duplicated mapping key/],
    [edited("    length", "\tlength"), /:9: .*indent with spaces/],
    [SONG.slice(0, -8), /:37: the file seems to be cut off/],
    [JSON.stringify(load(SONG)).slice(0, -30), /:1: the file seems to be cut off/],
    [edited("bpm: ", "bpm:\xa0"), /no-break space/],
    ["", "a.yml:1: the file is empty"],
    ["# to do\n\n", "a.yml:1: the file is empty"],
    ["name: package\nversion: 1\n", /a song has bpm, score and patch/],
    [Buffer.from("RIFF\x24\x10\0\0WAVEfmt "), /neither text nor from 4klang/],
    [Buffer.from("MThd\0\0\0\x06\0\x01\0\x02\0\x60"), /a MIDI file: `timbrel convert`/],
  ])("names the place and cause, case %#", (input, expected) => {
    if (typeof expected === "string") expect(messageOf(input)).toBe(expected);
    else expect(messageOf(input)).toMatch(expected);
  });

  it("finds lines in JSON", () => {
    const text = JSON.stringify(load(edited("mulp", "mlup")), undefined, 2);
    const line = text.split("\n").findIndex((each) => each.includes("mlup")) + 1;
    expect(checkSong(readSong(text))[0]).toMatchObject({
      line,
      instrument: 0,
      unit: 3,
      message: expect.stringContaining('"mulp"'),
    });
  });

  it("notices a cut at any character", () => {
    const accepted = [];
    for (let length = 0; length < SONG.trimEnd().length; length++) {
      try {
        assertPlayable(readSong(SONG.slice(0, length)));
        accepted.push(SONG.slice(0, length).trimEnd());
      } catch (error) {
        expect(error).toBeInstanceOf(SongError);
      }
    }
    // What is left after a whole instrument is a valid song, and only the unread bus gives it away.
    expect([...new Set(accepted)]).toEqual([SONG.slice(0, SONG.indexOf("\n    - name: Echo"))]);
    expect(checkSong(readSong(accepted[0]))[0].message).toMatch(/no in unit reads bus 2/);
  });

  const bomb = Array.from({ length: 12 }, (_, level) => `k${level + 1}: &k${level + 1} [${`*k${level},`.repeat(9)}]\n`);
  it.each([
    ["size", `${SONG}#${"x".repeat(LIMITS.fileBytes)}`, /limit of 8 MB/],
    ["nesting in YAML", `${SONG}x: ${"[".repeat(100000)}`, /limit of 64 levels/],
    ["nesting of numbers", `${SONG}x: ${"[1, ".repeat(70)}1${"]".repeat(70)}`, /limit of 64 levels/],
    ["nesting in JSON", `{"bpm":${"[".repeat(100000)}${"]".repeat(100000)}}`, /limit of 64 levels/],
    ["an alias to itself", `${SONG}x: &x [*x]`, /limit of 64 levels/],
    ["aliases that multiply", `${SONG}k0: &k0 ${"x".repeat(50)}\n${bomb.join("")}`, /aliases .* limit of 8 MB/],
    ["the number of aliases", `${SONG}x: [&a 1${", *a".repeat(LIMITS.aliases + 1)}]`, /limit of 10000 YAML aliases/],
    ["voices", edited("numvoices: 1", "numvoices: 1000000000"), /1000000002 voices, and the limit is 1024/],
    ["length", edited("length: 2", "length: 100000"), /lasts 13.2 hours, and the limit is 6/],
    ["delay lines", edited("[24, 36]", `[${"9, ".repeat(5000)}9]`), /5000 delay lines/],
    ["units", SONG + "        - type: zzz\n".repeat(9000), /9009 units, and the limit is 8192/],
  ])("refuses past the limit on %s", (_, text, expected) => {
    expect(messageOf(text)).toMatch(expected);
  });

  it("allows 256 voices and two hours", () => {
    const big = edited("length: 2", "length: 15200", edited("      numvoices: 2", "      numvoices: 256"));
    expect(checkSong(readSong(big)).filter(({ severity }) => severity === "error")).toEqual([]);
  });

  it("either reads a mutated file and can write it back, or explains why not", () => {
    let read = 0;
    const sources = [SONG, dump(load(SONG)), JSON.stringify(load(SONG), undefined, 1)];
    fc.assert(
      fc.property(fc.oneof(...sources.map(mutationsOf)), (text) => {
        let file: ReturnType<typeof readSongFile>;
        try {
          file = readSongFile(text, { name: "a.yml" });
        } catch (error) {
          expect(error).toBeInstanceOf(SongError);
          expect((error as SongError).problems[0].line).toBeLessThanOrEqual(text.split("\n").length);
          return;
        }
        for (const problem of checkSongFile(file)) expect(problem.line).toBeGreaterThan(0);
        if (file.kind !== "song") return;
        read++;
        const [again, written] = [readSong(writeSong(file.song)), writeSong(file.song)];
        expect(writeSong(again).replace(/length: \d+/, "")).toBe(written.replace(/length: \d+/, ""));
      }),
      { seed: 1, numRuns: 1500 },
    );
    expect(read).toBeGreaterThan(150);
  });
});

describe("the parser for simple YAML", () => {
  it("takes what Sointu writes, with the lines and comments that the full parser finds", () => {
    const text = edited("        - type: pan", "        # wide\n        - type: pann");
    const [simple, full] = [parseSimpleYaml(text)!, parseFullYaml(text, undefined)].map((each) =>
      decodeDocument(each, "a"),
    );
    expect(simple).toStrictEqual(full);
    expect(checkSongFile(simple)).toStrictEqual(checkSongFile(full));
  });

  it("agrees with js-yaml on whatever it takes", () => {
    let taken = 0;
    fc.assert(
      fc.property(mutationsOf(SONG), (text) => {
        const document = parseSimpleYaml(text);
        if (!document) return;
        taken++;
        expect(document.value).toStrictEqual(load(text, { schema: CORE_SCHEMA }));
      }),
      { seed: 2, numRuns: 12000 },
    );
    expect(taken).toBeGreaterThan(300);
  });
});
