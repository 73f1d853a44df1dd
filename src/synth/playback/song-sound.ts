import { Sound } from "../../audio/sounds/sound.ts";
import type { Song } from "../../song/types.ts";
import { type RenderOptions, renderSong, type SongStream } from "../render-song.ts";

/** A song as a stereo sound, to be cut, mixed and repeated like any other. It is rendered as it is read. */
export function songSound(song: Song, options: RenderOptions = {}): Sound {
  // Starting the first run now checks the song and tells its length.
  let unused: SongStream | undefined = renderSong(song, options);
  const { sampleRate, channels, frames } = unused;
  const open = () => {
    const stream = unused ?? renderSong(song, options);
    unused = undefined;
    return stream;
  };
  const description = `songSound(${song.patch.length} instruments, ${song.bpm} bpm)`;
  return new Sound({ description, sampleRate, channels, frames, open });
}
