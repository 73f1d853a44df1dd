import { InvalidArgumentError } from "commander";

export function parseNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number.");
}

/** Seconds, or minutes and seconds, or hours too. */
export function parseTime(text: string): number {
  const parts = text.split(":");
  if (parts.length > 3 || !parts.every((part) => /^\d*\.?\d+$/.test(part))) {
    throw new InvalidArgumentError("Give a time such as 83.5 or 1:23.5.");
  }
  return parts.reduce((seconds, part) => 60 * seconds + Number(part), 0);
}

export function numberFrom(
  low: number,
  high: number,
  kind: "number" | "whole number" = "number",
): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (value >= low && value <= high && (kind === "number" || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${kind} from ${low} to ${high}.`);
  };
}
