// biome-ignore lint/style/noRestrictedImports: timbrel/song has no other way to tell which importer a file needs
export { foreignFormatOf } from "../src/song/exchange/recognize.ts";
