/** What the operations of a program ask of the handlers. A library has everything. */
export interface Features {
  /** Whether any operation of a kind has one of these flags, and whether any has none of them. */
  some(kind: "oscillator" | "filter" | "delay", flags: number): boolean;
  lacks(kind: "oscillator" | "filter" | "delay", flags: number): boolean;
  /** Whether a compressor's threshold can be 0. */
  zeroThreshold: boolean;
  /** Of a send's address, which counts either from the voice or from the send. */
  addressBytes: 1 | 2 | 4;
  addressesFromVoice: boolean;
  /** Oscillators keep their detune in memory, which frees a register of the x87. */
  isFrugal: boolean;
  /** Pushes word `eax` of the sample bank, or 0 where the bank has none. It may change `ecx`. */
  readSample: string;
  /** The size of a pointer. */
  word: 4 | 8;
}

/** One kind of operation. The comment at the top of each player says what the registers hold. */
export interface Handler {
  about: string;
  inputs: number;
  outputs: number;
  /** The most registers of the x87 that it fills, its inputs included. */
  registers(features: Features): number;
  /** Dwords that it remembers. They lie just below `rdi` when its code starts. */
  state(features: Features): number;
  code(features: Features): string;
}

type Varying<T> = T | ((features: Features) => T);

const resolve =
  <T extends number | string>(value: Varying<T>) =>
  (features: Features): T =>
    typeof value === "function" ? value(features) : value;

export function handler(
  about: string,
  [inputs, outputs, registers, state = 0]: [number, number, Varying<number>, Varying<number>?],
  code: Varying<string>,
): Handler {
  return { about, inputs, outputs, registers: resolve(registers), state: resolve(state), code: resolve(code) };
}

export const CONSTANTS = {
  half: 0.5,
  minus_half: -0.5,
  knob_step: 0.0078125,
  rate_octaves: -24,
  twelve: 12,
  sixteen: 16,
  pole: 0.00390625,
  lowest_step: 2.29915542e-6, // 9.2696138e-5 × 2^(-64 / 12)
  lfo_semitones: -15.4381178, // 12 log2(3.8e-5 / 9.2696138e-5)
  words_per_cycle: 84.2807496,
  full_scale: 32767,
  noise_scale: -4.65661287e-10,
  bell_octaves: 6.64385619,
  decibel_octaves: 13.2877124,
  speed_octaves: 2.20689655, // 64 / 29
  over_one: 1.00000012,
  tiny: 1.17549435e-38,
} as const;

export const constant = (name: keyof typeof CONSTANTS): string => `dword [byte rbp + su_${name} - su_knob]`;

export const only = (condition: unknown, code: string): string => (condition ? code : "");

export const knob = (name: string): string => `call rbp ; ${name}`;

export const signedKnob = (name: string): string => `
  ${knob(name)}
  fsub ${constant("half")}
  fadd st0`;

export const flushDenormal = (): string => `
  fadd ${constant("half")} ; a value that decays must reach 0, as denormals are slow
  fsub ${constant("half")}`;

/** Code for the operations that have a flag in `al`. There is no test where all or none of them do. */
export function ifFlag(
  features: Features,
  kind: "oscillator" | "filter" | "delay",
  [name, flag]: [string, number],
  code: string,
): string {
  if (!features.some(kind, flag)) return "";
  if (!features.lacks(kind, flag)) return code;
  return `test al, ${flag}\njz .not_${name}\n${code}\n.not_${name}:`;
}
