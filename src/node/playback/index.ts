export { type DeviceInfo, listDevices } from "./devices.ts";
export { defaultCache, FileCache, type LoadFolderOptions, loadSound } from "./file-cache.ts";
export { listMidiInputs, type MidiInput, openMidiInput } from "./midi-input.ts";
export type { DriverName } from "./protocol.ts";
export { type DeviceOptions, NoDeviceError, play, Speakers } from "./speakers.ts";
