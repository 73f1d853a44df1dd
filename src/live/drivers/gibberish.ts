import { resample } from "../../audio/resample/resample.ts";
import type { AudioStream } from "../../audio/stream.ts";
import { AudioPerformer, type WebAudioOptions } from "./web-audio.ts";

/** What is used of Gibberish. Version 2 has `sequencers` and `context`, version 3 `ctx`. */
export interface GibberishLibrary {
  init(): unknown;
  ctx?: BaseAudioContext;
  context?: { sampleRate: number; currentTime?: number };
  sequencers?: { tick(): void }[];
  /** The prototype of version 2's sources. */
  _oscillator?: object;
}

const BLOCK_FRAMES = 64;
/** Timbrel's instruments are made in blocks, and resampled, so they follow the clock by this much. */
const LAG_FRAMES = 256;

function addSource(prototype: object, callback: () => number[]): void {
  const source = Object.assign(Object.create(prototype), { name: "timbrel", properties: {}, callback });
  source.init().oscillatorInit().connect();
}

/** Version 2 runs on the page's thread, and ticks its sequencers before each sample. */
function joinSequencers(gibberish: GibberishLibrary, performer: AudioPerformer): void {
  const block = new Float32Array(2 * BLOCK_FRAMES);
  const output = [0, 0];
  let stream: AudioStream | undefined;
  let ticks = 0;
  const start = (): AudioStream => {
    performer.origin = gibberish.context?.currentTime ?? 0;
    if (gibberish._oscillator) addSource(gibberish._oscillator, () => output);
    return resample(performer.mixer, Math.round(gibberish.context?.sampleRate ?? performer.mixer.sampleRate));
  };
  const sequencer = {
    tick(): void {
      stream ??= start();
      const frame = ticks % BLOCK_FRAMES;
      performer.advanceTo(++ticks / stream.sampleRate);
      if (frame === 0 && ticks > LAG_FRAMES) stream.read(block);
      output[0] = block[2 * frame]!;
      output[1] = block[2 * frame + 1]!;
    },
  };
  gibberish.sequencers!.push(sequencer);
  performer.closed.addEventListener("abort", () => {
    gibberish.sequencers = gibberish.sequencers!.filter((other) => other !== sequencer);
    output.fill(0);
  });
}

/** A running machine on Gibberish's clock. Gibberish is started if it has not been. */
export function initGibberish(gibberish: GibberishLibrary, options: WebAudioOptions = {}): AudioPerformer {
  if (typeof gibberish?.init !== "function" && !gibberish?.sequencers) {
    throw new TypeError("initGibberish needs the Gibberish library");
  }
  // Version 3's instruments cannot be told a time, so the program stays close to what is heard.
  const performer = new AudioPerformer({ aheadSeconds: 0.08, ...options });
  const starting = gibberish.context || gibberish.ctx ? undefined : gibberish.init();
  if (gibberish.sequencers) joinSequencers(gibberish, performer);
  else Promise.resolve(starting).then(() => performer.connect(gibberish.ctx!));
  return performer;
}
