import { conform } from "../conform.ts";
import { checkFormat } from "../quantities.ts";
import type { StreamFormat } from "../stream.ts";
import { inParallel, inSeries } from "./joining.ts";
import { Sound, type SoundDefinition } from "./sound.ts";

/** A sound of your own. See `SoundDefinition`. */
export function defineSound(definition: SoundDefinition): Sound {
  return new Sound(definition);
}

/** The sound at another rate, with another number of channels, or both. */
export function convertSound(sound: Sound, format: Partial<StreamFormat>): Sound {
  const { sampleRate = sound.sampleRate, channels = sound.channels } = format;
  if (sampleRate === sound.sampleRate && channels === sound.channels) return sound;
  return new Sound({
    description: `convertSound(${sound}, { sampleRate: ${sampleRate}, channels: ${channels} })`,
    sampleRate,
    channels,
    frames: sound.frames && Math.ceil((sound.frames * sampleRate) / sound.sampleRate),
    once: sound.once,
    open: () => conform(sound, { sampleRate, channels }),
  });
}

const MOST_PARTS_DESCRIBED = 8;

/** Brings sounds to the highest rate and the most channels among them. */
function gather(name: string, sounds: readonly Sound[]) {
  const highest = (key: keyof StreamFormat) => sounds.reduce((most, sound) => Math.max(most, sound[key]), 1);
  const format = checkFormat(
    sounds.length > 0 ? { sampleRate: highest("sampleRate"), channels: highest("channels") } : {},
  );
  const parts = sounds.map((sound) => convertSound(sound, format));
  const more = sounds.length > MOST_PARTS_DESCRIBED ? `, and ${sounds.length - MOST_PARTS_DESCRIBED} more` : "";
  const description = `${name}(${sounds.slice(0, MOST_PARTS_DESCRIBED).join(", ")}${more})`;
  return { parts, format, description, once: sounds.some((sound) => sound.once) };
}

/** The sounds one after another. */
export function concat(...sounds: Sound[]): Sound {
  const { parts, format, description, once } = gather("concat", sounds);
  const known = parts.reduce((total, part) => total + (part.frames ?? 0), 0);
  const frames = known < Infinity && parts.some((part) => part.frames === undefined) ? undefined : known;
  const open = () => {
    // All are opened now, so that none has to load or compile in the middle of playing.
    const streams = parts.map((part) => part.stream());
    const fed = streams.some((stream) => stream.ready);
    let index = 0;
    const series = inSeries({ ...format, frames }, fed, streams[0], () => streams[++index]);
    const close = () => {
      for (const stream of [series, ...streams]) stream.close?.();
    };
    return { ...series, close };
  };
  return new Sound({ description, ...format, frames, once, open });
}

/** The mean of the sounds, for as long as the shortest lasts. */
export function sum(...sounds: Sound[]): Sound {
  if (sounds.length === 0) throw new RangeError("sum needs at least one sound");
  const { parts, format, description, once } = gather("sum", sounds);
  const known = parts.reduce((least, part) => Math.min(least, part.frames ?? Infinity), Infinity);
  const frames = known === Infinity && parts.some((part) => part.frames === undefined) ? undefined : known;
  const open = () => {
    const streams = parts.map((part) => part.stream());
    return inParallel({ ...format, frames }, streams);
  };
  return new Sound({ description, ...format, frames, once, open });
}
