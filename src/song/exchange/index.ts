export { type Ceol, type CeolInstrument, type CeolNote, type CeolPattern, readCeol } from "./ceol.ts";
export { type ExportedMidi, exportMidi } from "./export-midi.ts";
export { importCeol } from "./import-ceol.ts";
export { importMidi } from "./import-midi.ts";
export { foreignFormatOf } from "./recognize.ts";
export type { ImportedSong, ImportOptions } from "./timeline.ts";
