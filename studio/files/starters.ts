import { createSong, presetInstrument, readSong, type Song, withFreshIds } from "timbrel/song";
import demo from "../../examples/demo.yml?raw";
import { setLength } from "../model/score-edits.ts";

export const DEMO_NAME = "Slack Water";

export const demoSong = (): Song => readSong(demo);

/** Four empty patterns, something to play, and a room to play it in. */
export function newSong(): Song {
  const song = createSong([presetInstrument("synth-pluck", 2)]);
  return setLength({ ...song, patch: [...song.patch, withFreshIds(presetInstrument("master-room"), song.patch)] }, 4);
}
