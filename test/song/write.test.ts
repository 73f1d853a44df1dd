import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { insertInstrument, readInstrument, readSong, writeInstrument, writeSong } from "../../src/song/index.ts";
import { anySong, edited, SONG } from "./fixtures.ts";

const COMMENTED = `# Night bus
# (c) nobody
bpm: 126 # not faster
rowsperbeat: 4
Author: {handle: "#1", groups: [a, b]}
score:
    tracks:
        # melody
        - numvoices: 1
          order: [0, 1] # twice
          patterns:
            # verse
            - [57, 1]
            - [60, 0] # chorus
    rowsperpattern: 2
    length: 2
patch:
    - name: C# lead # sharp
      comment: |- # for the manual
        Play it low.

        # not a remark
      numvoices: 1
      midi: {channel: 2}
      units:
        # - type: noise
        - type: loadnote
          # mono will do
          parameters: {stereo: 0}
          disabled: false # for now
          colour: red
        - type: pop
          parameters: {}
# the end
`;

describe("writing", () => {
  it("gives back a file of Sointu byte for byte", () => {
    expect(writeSong(readSong(SONG))).toBe(SONG);
  });

  it("keeps comments and unknown keys where they stood, even by way of JSON", () => {
    const song = readSong(COMMENTED);
    expect(song.patch[0].comment).toBe("Play it low.\n\n# not a remark");
    expect(writeSong(song)).toBe(COMMENTED);
    expect(writeSong(readSong(writeSong(song, { format: "json" })))).toBe(COMMENTED);
  });

  it("keeps the comments inside a value that it puts on one line", () => {
    const song = readSong(edited("order: [0, 1]", "order: [0, # intro\n             1] # drop"));
    expect(writeSong(song)).toContain("          # intro\n          order: [0, 1] # drop\n");
    expect(readSong(writeSong(song))).toStrictEqual(song);
  });

  it("moves comments with their owner", () => {
    const song = insertInstrument(readSong(SONG), readSong(COMMENTED).patch[0], { at: 0 });
    expect(writeSong(song)).toContain("patch:\n    - name: C# lead # sharp\n");
  });

  it("writes instruments, and rounds fractional knobs", () => {
    const [flute] = readSong(SONG).patch;
    expect(readInstrument(writeInstrument(flute))).toStrictEqual(flute);
    flute.units[0].parameters.attack = 40.6;
    expect(readInstrument(writeInstrument(flute, { format: "json" })).units[0].parameters.attack).toBe(41);
  });

  it.each(["yaml", "json"] as const)("leaves any song unchanged through %s", (format) => {
    fc.assert(
      fc.property(anySong, (song) => {
        expect(readSong(Buffer.from(writeSong(song, { format })))).toEqual(song);
      }),
      { seed: 3, numRuns: 400 },
    );
  });

  it("writes YAML that an independent parser reads as the JSON", () => {
    fc.assert(
      fc.property(anySong, (song) => {
        expect(parse(writeSong(song), { version: "1.1" })).toEqual(JSON.parse(writeSong(song, { format: "json" })));
      }),
      { seed: 4, numRuns: 150 },
    );
  });

  it("loses no comment, wherever it stands", () => {
    const lines = SONG.trimEnd().split("\n");
    const spots = fc.array(fc.tuple(fc.nat(lines.length - 1), fc.boolean()), { maxLength: 12 });
    fc.assert(
      fc.property(spots, (chosen) => {
        const copy = [...lines];
        for (const [index, [at, isAbove]] of chosen.entries()) {
          copy[at] = isAbove ? `# <${index}>\n${copy[at]}` : `${copy[at]} # <${index}>`;
        }
        const song = readSong(copy.join("\n"));
        const written = writeSong(song);
        for (const index of chosen.keys()) expect(written.split(`<${index}>`)).toHaveLength(2);
        expect(readSong(written)).toStrictEqual(song);
      }),
      { seed: 5, numRuns: 200 },
    );
  });
});
