/** Converts a song, patch or instrument file to YAML or JSON, by the extension of `output`. `-` is standard output. */
export async function convertSong(input: string, output: string): Promise<void> {
  throw new Error(`cannot convert ${input} to ${output}: songs cannot be written yet`);
}
