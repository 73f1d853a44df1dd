import { ReferenceSynthesizer } from "timbrel/synth";
import { expect, it } from "vitest";
import { encodeX86Patch } from "../../../src/export/x86/library.ts";
import { describeWith } from "../../support/needs.ts";
import { randomSampleBank, randomSong } from "../../support/random-patch.ts";
import { constant, instrument, out, relativeError, unit } from "../../support/songs.ts";
import { runMain } from "../../support/x86-player.ts";
import { ARCHS, buildLibrary, flatBinary, linkWithC, workspace } from "./toolchain.ts";

const [HELD, RELEASED] = [1500, 500];
const FLOATS = 2 * (HELD + RELEASED);

/** Plays a note of each patch that it is given. */
const PROGRAM = `
#include <stdio.h>
#include "song.h"
static unsigned char patch[1 << 20];
static float buffer[${FLOATS}] = {1, 1};
int main(int argc, char **argv) {
  su_render(buffer, 1);
  if (buffer[0] != 0 || su_load_patch("not a patch, or an old one")) return 1;
  for (int i = 1; i < argc; i++) {
    if (!fread(patch, 1, sizeof patch, fopen(argv[i], "rb")) || !su_load_patch(patch)) return 2;
    su_trigger(0, 70);
    su_trigger(-1, 50);
    su_release(SU_MAX_VOICES);
    su_render(buffer, ${HELD});
    su_render(buffer, 0);
    su_release(0);
    su_render(buffer + ${2 * HELD}, ${RELEASED});
    fwrite(buffer, sizeof buffer, 1, stdout);
  }
  return 0;
}`;

describeWith(["nasm", "gcc", "ld"], "the x86 library", () => {
  it.each(ARCHS)("on %s plays one patch after another from C, as the reference does", async (arch) => {
    const library = await buildLibrary({ arch });
    const space = workspace(library);
    expect(flatBinary(space, arch)).toEqual(Buffer.from(library.bytes));
    linkWithC(space, arch, PROGRAM);
    const samples = randomSampleBank();
    const songs = Array.from({ length: 12 }, (_, seed) => randomSong(seed + 1));
    for (const [index, { patch, bpm }] of songs.entries())
      space.write(`${index}`, encodeX86Patch(patch, { bpm, samples }));
    const output = new Float32Array(Uint8Array.from(runMain(space.folder, arch, ...Object.keys(songs))).buffer);
    for (const [index, { patch, bpm }] of songs.entries()) {
      const reference = new ReferenceSynthesizer(patch, { bpm, samples });
      const expected = new Float32Array(FLOATS);
      reference.noteOn(0, 70);
      reference.render(expected, 0, HELD);
      reference.noteOff(0);
      reference.render(expected, HELD, RELEASED);
      const actual = output.subarray(index * FLOATS, (index + 1) * FLOATS);
      expect(relativeError(actual, expected), `seed ${index + 1}`).toBeLessThan(0.01);
    }
  });
});

it("refuses a patch that the x86 library has no room for", () => {
  const hall = instrument([constant(0), unit("delay", {}, { varargs: Array(200).fill(9) }), out()], 3, "hall");
  expect(() => encodeX86Patch([hall])).toThrow(/600 delay lines.* 511.*instrument \d \("hall"\)/);
});
