export { type DeviceInfo, listDevices } from "./devices.ts";
export type { DriverName } from "./protocol.ts";
export { type DeviceOptions, NoDeviceError, play, Speakers } from "./speakers.ts";
