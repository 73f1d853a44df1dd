import { Forth, ForthError, ForthStream, synthWords } from "timbrel/forth";
import { messageOf } from "../../../../model/basics.ts";
import type { FromMachine, Mistake, ToMachine } from "./protocol.ts";

/** A batch has room for `.mem`. A loop that prints more than that is shown only a little of each batch. */
const BATCH_CHARACTERS = 32_000;
const FLOOD_CHARACTERS = 200;
const PRINT_MILLISECONDS = 100;
const CELLS_SHOWN = 12;

const post = (message: FromMachine): void => self.postMessage(message);

const mistakeOf = (error: unknown): Mistake => ({
  message: messageOf(error),
  line: error instanceof ForthError ? error.line : undefined,
});

let printed = "";

function flush(): void {
  const isFlood = printed.length > BATCH_CHARACTERS;
  const text = isFlood ? `${printed.slice(0, FLOOD_CHARACTERS)}…` : printed;
  if (text.trim()) post({ type: "printed", text });
  printed = "";
}

function print(text: string): void {
  if (!printed) setTimeout(flush, PRINT_MILLISECONDS);
  if (printed.length <= BATCH_CHARACTERS) printed += text;
}

const newMachine = (): Forth => new Forth({ addOns: [synthWords], print });

let forth = newMachine();
let stream: ForthStream | undefined;
let running = new AbortController();
let lastRun = Promise.resolve();

async function run({ id, text, line, isFresh }: ToMachine & { type: "run" }, signal: AbortSignal): Promise<void> {
  const machine = isFresh ? newMachine() : forth;
  const mistake = await machine.evaluate(text, { line, signal }).then(() => undefined, mistakeOf);
  if (isFresh && !mistake) {
    forth = machine;
    stream?.switchTo(machine);
  }
  flush();
  const { words, stack } = forth;
  post({ type: "ran", id, mistake, state: { words, stack: stack.slice(-CELLS_SHOWN), depth: stack.length } });
}

function read(frames: number): void {
  const onError = (error: ForthError): void => post({ type: "failed", mistake: mistakeOf(error) });
  stream ??= new ForthStream(forth, { channels: 2, onError });
  const samples = new Float32Array(2 * frames);
  stream.read(samples);
  // A mistyped gain must not reach the ears at a thousand times full scale.
  post({ type: "samples", samples: samples.map((sample) => Math.max(-1, Math.min(1, sample))) });
}

self.onmessage = ({ data }: MessageEvent<ToMachine>) => {
  if (data.type === "read") read(data.frames);
  else {
    // New text interrupts what still runs, so an endless loop is never in the way.
    running.abort();
    running = new AbortController();
    const { signal } = running;
    if (data.type === "run") lastRun = lastRun.then(() => run(data, signal));
  }
};
