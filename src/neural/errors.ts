/** Short enough for a message, however long the text in a damaged file is. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);

/** As in `layer "Hidden" has no variable "Ac" (it has Act, Bias, Net)`. */
export function unknownName(owner: string, kind: string, name: string, known: Iterable<string>): RangeError {
  const names = [...known];
  const listed = names.length > 24 ? `${names.slice(0, 24).join(", ")} and more` : names.join(", ") || "none";
  return new RangeError(`${owner} has no ${kind} ${quote(String(name))} (it has ${listed})`);
}

/** Runs `read`, and puts the name of the file, if there is one, before the message of what it throws. */
export function inSource<Result>(source: string | undefined, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (source !== undefined && error instanceof Error) error.message = `${source}: ${error.message}`;
    throw error;
  }
}

/** Text with no byte-order mark, and with "\n" ending its lines. */
export const plainLines = (text: string): string => text.replace(/^\ufeff+/, "").replace(/\r{1,2}\n|\r/g, "\n");
