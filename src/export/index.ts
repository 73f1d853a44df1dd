export { type Arch, type Compressor, ExportError, type ExportedFile, type OperatingSystem } from "./back-end.ts";
export { type Costs, measureCosts } from "./costs.ts";
export { type EstimateOptions, estimateSize } from "./estimate.ts";
export { type Export, type ExportOptions, exportLibrary, exportSong } from "./export-song.ts";
export { type EncodePatchOptions, encodePatch } from "./machine/library.ts";
export { encodeX86Patch } from "./x86/library.ts";
