import type { Unit } from "../types.ts";
import { TRACKING, WAVES } from "../units.ts";

/** The values of a slot, after its type byte. */
type Values = Uint8Array;

const unit = (type: string, parameters: Record<string, number | undefined>): Unit => ({
  type,
  parameters: parameters as Record<string, number>,
});
const flag = (flags: number | undefined, mask: number): number => (flags! & mask ? 1 : 0);

function oscillator(values: Values, version: number): Unit[] {
  const [transpose, detune, phase] = values;
  const [steps, color, shape, gain, flags] = version >= 12 ? values.subarray(3) : [0x55, ...values.subarray(3)];
  const stereo = flag(flags, 0x40);
  const waves = [
    [0x01, WAVES.sine, version < 14 ? 128 : color],
    [0x02, WAVES.trisaw, color],
    [0x04, WAVES.pulse, color],
    [0x20, WAVES.gate, steps],
  ];
  if (flag(flags, 0x08) && !flag(flags, 0x07)) return [unit("noise", { stereo, shape, gain })];
  const [, type = WAVES.sine, width = color] = waves.find(([mask]) => flag(flags, mask!)) ?? [];
  const lfo = flag(flags, 0x10);
  return [unit("oscillator", { stereo, transpose, detune, phase, color: width, shape, gain, type, lfo })];
}

function filter([frequency, resonance, flags]: Values): Unit[] {
  const isPeak = flag(flags, 8);
  const outputs = {
    lowpass: isPeak || flag(flags, 1),
    bandpass: flag(flags, 4),
    highpass: isPeak ? -1 : flag(flags, 2),
  };
  return [unit("filter", { stereo: flag(flags, 0x10), frequency, resonance, ...outputs })];
}

const LEFT_REVERB = [1116, 1188, 1276, 1356, 1422, 1492, 1556, 1618];
const RIGHT_REVERB_OFFSET = 24;
/** In 48ths of a beat. */
const NOTE_LENGTHS = [
  4, 6, 9, 8, 12, 18, 16, 24, 36, 32, 48, 72, 64, 96, 144, 128, 192, 288, 256, 384, 576, 72, 120, 168, 216, 264, 312,
  360, 144, 240, 336, 288, 288,
];
const PERIOD_OF_NOTE_0 = 10787;

function delayTimes([time = 0, sync, isLeft, isReverb]: Values): [notetracking: number, times: number[]] {
  if (isReverb) return [TRACKING.fixed, LEFT_REVERB.map((each) => each + (isLeft ? 0 : RIGHT_REVERB_OFFSET))];
  if (sync === 1) return [TRACKING.tempo, [NOTE_LENGTHS[time >> 2] ?? 48]];
  if (sync === 2) return [TRACKING.pitch, [PERIOD_OF_NOTE_0]];
  return [TRACKING.fixed, [16 * time]];
}

function delay(values: Values): Unit[] {
  const [pregain, dry, feedback, damp] = values;
  const [notetracking, varargs] = delayTimes(values.subarray(8));
  return [{ ...unit("delay", { stereo: 0, pregain, dry, feedback, damp, notetracking }), varargs }];
}

function arithmetic([operation = 0]: Values): Unit[] {
  const mono = ["pop", "addp", "mulp", "push", "xch", "add", "mul"][operation - 1];
  if (mono) return [unit(mono, { stereo: 0 })];
  if (operation !== 9) return [unit(operation === 8 ? "addp" : "mulp", { stereo: 1 })];
  // The note, which 4klang scales to 0…1.
  return [
    unit("loadnote", { stereo: 0 }),
    unit("loadval", { stereo: 0, value: 128 }),
    unit("addp", { stereo: 0 }),
    unit("gain", { stereo: 0, gain: 64 }),
  ];
}

export const SEND = 7;

/** By the type byte of a slot. */
export const SLOT_READERS: Record<number, (values: Values, version: number) => Unit[]> = {
  1: ([attack, decay, sustain, release, gain]) => [
    unit("envelope", { stereo: 0, attack, decay, sustain, release, gain }),
  ],
  2: oscillator,
  3: filter,
  4: ([drive, holdfreq, isStereo]) => {
    const stereo = flag(isStereo, 0xff);
    return [unit("distort", { stereo, drive }), unit("hold", { stereo, holdfreq })];
  },
  5: delay,
  6: arithmetic,
  [SEND]: ([amount, flags]) => [unit("send", { stereo: 0, amount, target: 0, port: 0, sendpop: flag(flags, 0x40) })],
  8: ([panning]) => [unit("pan", { stereo: 0, panning })],
  9: ([outgain, auxgain]) => [unit("outaux", { stereo: 1, outgain, auxgain })],
  10: ([isAux]) => [unit("in", { stereo: 1, channel: isAux ? 2 : 0 })],
  11: ([value]) => [unit("loadval", { stereo: 0, value })],
};

/** What a send reaches, by the type byte of its target and then by 4klang's number for the parameter. */
export const SEND_PORTS: Record<number, Record<number, string>> = {
  1: { 2: "gain", 3: "attack", 4: "decay", 6: "release" },
  2: { 1: "transpose", 2: "detune", 4: "phase", 5: "color", 6: "shape", 7: "gain" },
  3: { 4: "frequency", 5: "resonance" },
  4: { 2: "drive", 3: "holdfreq" },
  5: { 0: "pregain", 1: "feedback", 2: "dry", 3: "damp" },
  8: { 0: "panning" },
  9: { 0: "auxgain", 1: "outgain" },
  11: { 0: "value" },
};
