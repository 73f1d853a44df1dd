export { type KeyboardOptions, keyboard } from "./keyboard.ts";
export { type PlaySongOptions, playSong, type SongPlayback } from "./play-song.ts";
export { songSound } from "./song-sound.ts";
