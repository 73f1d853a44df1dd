export { loadLabelModel, loadTable, loadWeights, saveTable, saveWeights } from "./files.ts";
export { findLabelledSounds, type SoundFile } from "./labelled-folder.ts";
export { mpiShard } from "./mpi.ts";
