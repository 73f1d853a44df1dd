/** The defaults, but for what is given. A name that is not among them is refused, since it is likely a slip. */
export function withDefaults<T extends object>(group: string, defaults: T, given: Partial<T> = {}): T {
  const settings = { ...defaults };
  for (const [name, value] of Object.entries(given) as [keyof T & string, T[keyof T & string]][]) {
    if (!Object.hasOwn(defaults, name)) {
      throw new RangeError(`${group} has no setting "${name}"; it has ${Object.keys(defaults).join(", ")}`);
    }
    if (value === undefined) continue;
    const kind = typeof defaults[name];
    if ((kind === "number" && !Number.isFinite(value)) || (kind === "boolean" && typeof value !== kind)) {
      const wanted = kind === "number" ? "a finite number" : "true or false";
      throw new RangeError(
        `${name} of ${group} must be ${wanted}, not ${typeof value === "number" ? value : JSON.stringify(value)}`,
      );
    }
    settings[name] = value;
  }
  return settings;
}

export function checkPositive(name: string, value: number): number {
  if (value > 0 && Number.isFinite(value)) return value;
  throw new RangeError(`${name} must be above 0, not ${value}`);
}

export function checkFrequencyRange(lowHz: number, highHz: number, sampleRate: number): void {
  if (highHz > sampleRate / 2) {
    throw new RangeError(
      `the highest frequency is ${highHz} Hz, but audio at ${sampleRate} Hz holds none above ${sampleRate / 2} Hz`,
    );
  }
  if (!(lowHz >= 0 && lowHz < highHz)) {
    throw new RangeError(`the lowest frequency is ${lowHz} Hz, but must be from 0 to below the highest, ${highHz} Hz`);
  }
}
