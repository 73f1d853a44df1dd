import { describe, it } from "vitest";
import { describeWith } from "../support/needs.ts";
import { PLAYERS, play } from "./players.ts";
import { recordings } from "./recordings.ts";

describeWith(["../shared"], "Sointu's recordings", () => {
  describe.each(PLAYERS)("%s player, %s", (arch, encoding) => {
    it.each(recordings())("%s", (_, check) => check((song, options) => play(song, arch, { ...options, encoding })));
  });
});
