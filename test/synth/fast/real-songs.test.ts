import { readFileSync } from "node:fs";
import { readSong } from "timbrel/song";
import { renderSong } from "timbrel/synth";
import { expect, it } from "vitest";
import { describeWith, sharedFiles } from "../../support/needs.ts";
import { compareFingerprint, sointuPath } from "../../support/reference-data.ts";
import { readSamples } from "../../support/songs.ts";

describeWith(["../shared"], "real songs", () => {
  const files = sharedFiles("reference/sointu/songs", /\.yml$/);

  it("are all there", () => expect(files).toHaveLength(11));

  it.each(files)("%s matches Sointu's render", async (file) => {
    const sound = readSamples(renderSong(readSong(readFileSync(sointuPath("songs", file)))));
    const result = await compareFingerprint(sound, `songs/${file.replace(".yml", ".json.gz")}`);
    expect(result).toMatchObject({ matches: true });
  });
});
