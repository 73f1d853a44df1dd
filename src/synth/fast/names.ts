/** The names of a compiled patch's controls and states. Voices are counted through the whole patch. */
export const NAMES = {
  note: (voice: number): string => `note ${voice}`,
  held: (voice: number): string => `held ${voice}`,
  gain: (voice: number): string => `gain ${voice}`,
  volume: (instrument: number): string => `volume ${instrument}`,
  knob: (instrument: number, unit: number, name: string): string => `knob ${instrument} ${unit} ${name}`,
  /** The length in frames of a delay line of so many 48ths of a beat. */
  beatTime: (time: number): string => `beats ${time}`,
  state: (voice: number, unit: number, label: string): string => `${voice} ${unit} ${label}`,
};

/** The parts of a name made by `NAMES.state`. What belongs to the whole patch, such as the noise seed, has none. */
export function parseStateName(name: string): { voice: number; unit: number; label: string } | undefined {
  const parts = /^(\d+) (\d+) (.*)$/.exec(name);
  return parts ? { voice: Number(parts[1]), unit: Number(parts[2]), label: parts[3]! } : undefined;
}
