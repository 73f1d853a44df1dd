import { chunk, formatChunk, u16, u32 } from "./support.ts";

const list = (type: string, ...parts: Uint8Array[]) => chunk("LIST", type, ...parts);
const named = (name: string | Uint8Array) => list("INFO", chunk("INAM", name, "\0"));

function playback(rootKey: number, cents: number, loop?: [start: number, length: number]) {
  const loops = loop ? [u32(16), u32(0), u32(loop[0]), u32(loop[1])] : [];
  return chunk("wsmp", u32(20), u16(rootKey), u16(cents), u32(0), u32(0), u32(loop ? 1 : 0), ...loops);
}

function region(cue: number, ...more: Uint8Array[]) {
  const link = chunk("wlnk", u32(0), u32(1), u32(cue));
  return list("rgn2", chunk("rgnh", ...[0, 127, 1, 100, 0, 3].map(u16)), link, ...more);
}

/** "Tone" is 441 Hz at 22.05 kHz, which is 4 cents above its root key. "Tick é" is 8-bit, named in Windows-1252. */
export function buildBank() {
  const tone = Int16Array.from({ length: 300 }, (_, i) => 20000 * Math.sin((2 * Math.PI * i) / 50));
  const waves = [
    list("wave", formatChunk({ bits: 8 }), chunk("data", Buffer.alloc(5, 128)), named(Buffer.from("Tick é", "latin1"))),
    list(
      "wave",
      formatChunk({ rate: 22050 }),
      playback(69, -4, [100, 200]),
      chunk("data", Buffer.from(tone.buffer)),
      named("Tone"),
    ),
  ];
  const instrument = (name, bank, program, ...regions) =>
    list("ins ", chunk("insh", u32(regions.length), u32(bank), u32(program)), list("lrgn", ...regions), named(name));
  return chunk(
    "RIFF",
    "DLS ",
    chunk("colh", u32(2)),
    list("lins", instrument("Flute", 0x0102, 73, region(0)), instrument("Kit", 2 ** 31, 0, region(1, playback(40, 0)))),
    list("wvpl", ...waves),
    chunk("ptbl", u32(8), u32(2), u32(waves[0].length), u32(0)),
    named("Tiny\x1b[2J"),
  );
}
