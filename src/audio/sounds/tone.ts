import { transposePitch } from "../pitch.ts";
import { checkedFrames, checkFinite, checkFormat, checkRange } from "../quantities.ts";
import { withChannels } from "../shaping.ts";
import { Sound } from "./sound.ts";
import { generated, noiseSource, phaseAt, triangleShape } from "./sources.ts";

/** A wave by name, or a function of the phase in [0, 1) and the frame's index. */
export type ToneWave = "sine" | "square" | "pulse" | "saw" | "triangle" | "noise" | ToneShape;
type ToneShape = (phase: number, frame: number) => number;

export interface ToneOptions {
  /** `"sine"` by default. Several give their mean. */
  wave?: ToneWave | readonly ToneWave[];
  /** In hertz, 440 by default. `REST` is silent. */
  pitch?: number;
  /** In semitones. */
  detune?: number;
  /** Limited to 0 to 1; 0.25 by default. */
  volume?: number;
  /** 1 by default. `Infinity` is endless. */
  seconds?: number;
  /** The share of its period that a pulse is high for, 0.25 by default. */
  pulseWidth?: number;
  /** Of the noise. */
  seed?: number;
  /** 44100 by default. */
  sampleRate?: number;
  /** 2 by default. All carry the same samples. */
  channels?: number;
}

/** High around a quarter of the period, where a sine peaks. */
function pulse(width: number): ToneShape {
  return (phase) => (Math.min(Math.abs(phase - 0.25), 1.25 - phase) < width / 2 ? 1 : -1);
}

function shapeOf(wave: ToneWave, pulseWidth: number, seed: number): ToneShape {
  if (typeof wave === "function") return wave;
  const shapes: Record<string, ToneShape> = {
    sine: (phase) => Math.sin(2 * Math.PI * phase),
    square: pulse(0.5),
    pulse: pulse(pulseWidth),
    saw: (phase) => 1 - 2 * phase,
    triangle: triangleShape,
    noise: noiseSource(seed),
  };
  if (Object.hasOwn(shapes, wave)) return shapes[wave]!;
  throw new RangeError(`there is no wave "${wave}": choose from ${Object.keys(shapes).join(", ")}`);
}

/** A finished beep in one call: a wave with its pitch, volume, length and format. */
export function tone(options: ToneOptions = {}): Sound {
  const { wave = "sine", pitch = 440, detune = 0, volume = 0.25, seconds = 1, pulseWidth = 0.25, seed = 1 } = options;
  const { sampleRate, channels } = checkFormat({ ...options, channels: options.channels ?? 2 });
  const waves = [wave].flat();
  checkRange("the number of waves", waves.length, 1);
  checkRange("pulseWidth", pulseWidth, 0, 1);
  const hertz = transposePitch(checkRange("pitch", pitch, 0, Number.MAX_VALUE), checkFinite("detune", detune));
  const gain = hertz === 0 ? 0 : Math.min(1, Math.max(0, checkFinite("volume", volume))) / waves.length;
  const frames = seconds === Infinity ? seconds : checkedFrames("seconds", seconds, sampleRate);
  const makeShapes = () => waves.map((each) => shapeOf(each, pulseWidth, seed));
  makeShapes(); // An unknown name is an error now, not when the tone is played.
  const names = waves.map((each) => (typeof each === "string" ? each : "custom")).join(" + ");
  const description = `tone(${names}, ${Number(hertz.toFixed(2))} Hz, ${seconds} s)`;
  const open = () => {
    const shapes = makeShapes();
    return (block: Float32Array, position: number) => {
      for (let i = 0; i < block.length; i++) {
        const phase = phaseAt(position + i, hertz, sampleRate);
        let total = 0;
        for (const shape of shapes) total += shape(phase, position + i);
        block[i] = total * gain;
      }
    };
  };
  const mono = generated(description, open, sampleRate);
  return new Sound({ description, sampleRate, channels, frames, open: () => withChannels(mono, channels) });
}
