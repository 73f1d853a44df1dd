/** Steps of the golden angle keep neighbours apart, however many instruments there are. */
export const tintOf = (instrument: number | undefined): { "--own": string } => ({
  "--own": instrument === undefined ? "var(--dim)" : `oklch(var(--tint) ${Math.round(70 + 137.5 * instrument) % 360})`,
});
