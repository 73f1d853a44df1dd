// Plays one of the pieces beside this file, or renders it:
//   node play.mjs strings
//   node play.mjs choir -o choir.wav --seconds 80
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { play, writeAudioFile } from "timbrel/node";
import { KEY_HELP, Performance } from "./performance.mjs";

const folder = new URL("./pieces/", import.meta.url);
const names = readdirSync(folder).map((file) => file.replace(/\.mjs$/, ""));
const options = { output: { type: "string", short: "o" }, seconds: { type: "string" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
if (!names.includes(positionals[0])) {
  console.error(`usage: node play.mjs ${names.join("|")} [-o FILE] [--seconds N]`);
  process.exit(2);
}

const piece = await import(new URL(`${positionals[0]}.mjs`, folder).href);
const performance = new Performance(piece, Number(values.seconds ?? (values.output ? 80 : Infinity)));

if (values.output) await writeAudioFile(values.output, performance.synth, { sampleFormat: "s16", dither: false });
else {
  const stopping = new AbortController();
  console.error(piece.press ? `Other keys play a note. ${KEY_HELP}` : KEY_HELP);
  process.stdin.setRawMode?.(true);
  process.stdin.setEncoding("utf8").on("data", (keys) => {
    for (const key of keys) {
      if (key === "q" || key === "\u0003") stopping.abort();
      else console.error(performance.press(key));
    }
  });
  await play(performance.synth, { signal: stopping.signal }).finally(() => process.stdin.destroy());
}
