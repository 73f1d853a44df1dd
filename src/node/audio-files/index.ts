export { isAudioFile, openAudioFile } from "./open-audio-file.ts";
export { writeAudioFile } from "./write-audio-file.ts";
