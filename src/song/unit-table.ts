import {
  bellFrequency,
  bellQuality,
  bits,
  centred,
  choice,
  compressionRatio,
  count,
  decibels,
  degrees,
  filterFrequency,
  filterQuality,
  holdRate,
  inverseDecibels,
  knob,
  type ParameterDefinition,
  percent,
  rampTime,
  squaredDecibels,
  timeConstant,
  toggle,
} from "./parameters.ts";

// biome-ignore format: a row per group
export type UnitType =
  | "envelope" | "oscillator" | "noise" | "loadval" | "loadnote"
  | "gain" | "invgain" | "dbgain" | "distort" | "clip" | "crush" | "hold"
  | "filter" | "belleq" | "pan" | "delay" | "compressor"
  | "add" | "addp" | "mul" | "mulp" | "push" | "pop" | "xch"
  | "out" | "outaux" | "aux" | "in" | "send" | "receive" | "speed" | "sync";

/** A unit works on the top `inputs` signals of the stack and leaves `outputs` in their place. */
export interface StackEffect {
  inputs: number;
  outputs: number;
}

export interface UnitDefinition {
  group: "source" | "effect" | "stack" | "routing";
  description: string;
  parameters: readonly ParameterDefinition[];
  /** What a send can reach, by port number: the knobs in order, then the ports that have no knob. */
  ports: readonly string[];
  /** A send with `sendpop` leaves no outputs: `stackEffect` knows. */
  stack: { mono: StackEffect; stereo: StackEffect };
}

type Stack = UnitDefinition["stack"];

function perChannel(inputs: number, outputs: number): Stack {
  return { mono: { inputs, outputs }, stereo: { inputs: 2 * inputs, outputs: 2 * outputs } };
}

function unit(
  group: UnitDefinition["group"],
  stack: Stack,
  description: string,
  parameters: ParameterDefinition[] = [STEREO],
  barePorts: string[] = [],
): UnitDefinition {
  const knobs = parameters.filter(({ kind }) => kind === "knob").map(({ name }) => name);
  return { group, description, parameters, ports: [...knobs, ...barePorts], stack };
}

const source = (description: string, ...parameters: ParameterDefinition[]): UnitDefinition =>
  unit("source", perChannel(0, 1), description, [STEREO, ...parameters]);
const effect = (description: string, ...parameters: ParameterDefinition[]): UnitDefinition =>
  unit("effect", perChannel(1, 1), description, [STEREO, ...parameters]);
const output = (description: string, ...parameters: ParameterDefinition[]): UnitDefinition =>
  unit("routing", perChannel(1, 0), description, [{ ...STEREO, default: 1 }, ...parameters]);
const monoOnly = (inputs: number, outputs: number): Stack => ({
  mono: { inputs, outputs },
  stereo: { inputs, outputs },
});

const STEREO = toggle("stereo", 0, "Works on two signals, left on top.");
const GAIN = knob("gain", 64, "Level.", decibels);
const SHAPE = knob("shape", 64, "Bends the wave: thinner below 64, squarer above.", centred(100, "%"));
const SIGNS = ["subtracted", "off", "added"];
const BUSES = ["left", "right", "aux 1 left", "aux 1 right", "aux 2 left", "aux 2 right", "aux 3 left", "aux 3 right"];
const CHANNEL = choice("channel", 2, "The bus. Stereo also uses the next one.", BUSES);
const LARGEST_INTEGER = 2 ** 31 - 1;

/** Every unit there is. The checker, the engines and the manual all read this table. */
export const UNITS: Readonly<Record<UnitType, UnitDefinition>> = {
  envelope: source(
    "Pushes a level that rises when a note starts, falls to the sustain level, and fades once the note is released.",
    knob("attack", 32, "Time to rise from 0 to 1.", rampTime),
    knob("decay", 72, "Time that a fall from 1 to 0 would take. It stops at the sustain level.", rampTime),
    knob("sustain", 64, "Level while the note is held.", decibels),
    knob("release", 72, "Time to fall from 1 to 0 after the release.", rampTime),
    { ...GAIN, default: 128 },
  ),
  oscillator: unit(
    "source",
    perChannel(0, 1),
    "Pushes a wave at the pitch of the note. The frequency port adds to the phase step, in cycles per sample.",
    [
      STEREO,
      knob("transpose", 64, "Coarse pitch.", centred(64, "semitones")),
      knob("detune", 64, "Fine pitch. It also spreads unison copies and stereo channels.", centred(1, "semitones")),
      knob("phase", 0, "Where in its cycle the wave starts.", degrees),
      knob("color", 128, "Width of a sine or pulse, or peak of a trisaw. For a gate, steps 1 to 8 as bits.", percent),
      { ...SHAPE, description: `${SHAPE.description} For a gate, steps 9 to 16 as bits.` },
      GAIN,
      choice("type", 0, "The wave.", ["sine", "trisaw", "pulse", "gate", "sample"]),
      toggle("lfo", 0, "Runs slowly and ignores the note."),
      count("unison", 3, "Extra detuned copies."),
      count("samplestart", LARGEST_INTEGER, "Where the sample starts in the bank, in 16-bit words."),
      count("loopstart", 65535, "Where the loop starts, in words from the start of the sample."),
      count("looplength", 65535, "Length of the loop, in words."),
    ],
    ["frequency"],
  ),
  noise: source("Pushes white noise.", SHAPE, GAIN),
  loadval: source("Pushes a constant.", knob("value", 64, "The constant.", centred(1))),
  loadnote: source("Pushes the note, scaled so that 0 to 128 becomes -1 to 1."),

  gain: effect("Makes the signal quieter.", GAIN),
  invgain: effect("Makes the signal louder.", knob("invgain", 64, "What the signal is divided by.", inverseDecibels)),
  dbgain: effect("Changes the level in decibels.", knob("decibels", 64, "The change.", centred(40, "dB"))),
  distort: effect(
    "Bends the signal.",
    knob("drive", 64, "Thins the signal below 64 and saturates it above.", centred(100, "%")),
  ),
  clip: effect("Limits the signal to ±1."),
  crush: effect("Rounds the signal to coarse steps.", knob("resolution", 32, "Fineness of the steps.", bits)),
  hold: effect("Lowers the sample rate.", knob("holdfreq", 64, "How often the input is sampled.", holdRate)),
  filter: effect(
    "A state-variable filter whose three outputs can be mixed.",
    knob("frequency", 64, "Cutoff.", filterFrequency),
    knob("resonance", 64, "Damping: lower values ring more.", filterQuality),
    toggle("lowpass", 1, "The low-pass output."),
    choice("bandpass", 0, "The band-pass output.", SIGNS, -1),
    choice("highpass", 0, "The high-pass output.", SIGNS, -1),
  ),
  belleq: effect(
    "Boosts or cuts a band.",
    knob("frequency", 64, "Centre of the band.", bellFrequency),
    knob("bandwidth", 64, "Width of the band.", bellQuality),
    knob("gain", 64, "Boost or cut.", centred(40, "dB")),
  ),
  pan: unit(
    "effect",
    { mono: { inputs: 1, outputs: 2 }, stereo: { inputs: 2, outputs: 2 } },
    "Places the signal between left and right. A mono signal becomes stereo.",
    [STEREO, knob("panning", 64, "From left to right.", centred(100, "%"))],
  ),
  delay: unit(
    "effect",
    perChannel(1, 1),
    "Echoes and reverb, with a comb line for each time in `varargs`. Stereo gives the first half of the times to the " +
      "right channel. The delaytime port adds 32767 samples for each 1 that it receives.",
    [
      STEREO,
      knob("pregain", 48, "Level going into the lines.", squaredDecibels),
      knob("dry", 128, "Level of the input in the output.", decibels),
      knob("feedback", 80, "Level of each echo against the last.", decibels),
      knob("damp", 32, "How much treble each echo loses.", percent),
      choice("notetracking", 2, "What the times count: samples, samples at note 0, or 48ths of a beat.", [
        "fixed",
        "pitch",
        "tempo",
      ]),
    ],
    ["delaytime"],
  ),
  compressor: unit(
    "effect",
    perChannel(1, 2),
    "Leaves the signal and pushes the gain that would compress it. Follow it with `mulp`.",
    [
      STEREO,
      knob("attack", 40, "How fast it follows a rising level.", timeConstant),
      knob("release", 64, "How fast it follows a falling level.", timeConstant),
      knob("invgain", 96, "Make-up gain.", inverseDecibels),
      knob("threshold", 64, "Level where compression starts.", decibels),
      knob("ratio", 96, "Strength of the compression.", compressionRatio),
    ],
  ),

  add: unit("stack", perChannel(2, 2), "Adds the second signal to the top one, and keeps both."),
  addp: unit("stack", perChannel(2, 1), "Replaces the top two signals by their sum."),
  mul: unit("stack", perChannel(2, 2), "Multiplies the top signal by the second, and keeps both."),
  mulp: unit("stack", perChannel(2, 1), "Replaces the top two signals by their product."),
  push: unit("stack", perChannel(1, 2), "Duplicates the top signal."),
  pop: unit("stack", perChannel(1, 0), "Drops the top signal."),
  xch: unit("stack", perChannel(2, 2), "Swaps the top two signals."),

  out: output("Pops the signal into the song's output.", GAIN),
  outaux: output(
    "Pops the signal into both the song's output and aux 1.",
    knob("outgain", 64, "Level in the output.", decibels),
    knob("auxgain", 32, "Level in aux 1.", decibels),
  ),
  aux: output("Pops the signal into a bus.", GAIN, CHANNEL),
  in: unit("routing", perChannel(0, 1), "Pushes what a bus holds, and clears the bus.", [
    { ...STEREO, default: 1 },
    CHANNEL,
  ]),
  send: unit(
    "routing",
    perChannel(1, 1),
    "Adds the signal to a port of another unit. Stereo gives the right signal to the next port.",
    [
      STEREO,
      knob("amount", 96, "What the signal is multiplied by.", centred(1)),
      count("voice", 1024, "A voice of the target, from 1. 0 is the own voice, or all voices of another instrument."),
      count("target", LARGEST_INTEGER, "The id of the unit to reach."),
      count("port", 7, "The port of that unit."),
      toggle("sendpop", 1, "Pops the signal afterwards."),
    ],
  ),
  receive: unit("routing", perChannel(0, 1), "Pushes what sends gave to its ports.", [STEREO], ["left", "right"]),
  speed: unit("routing", monoOnly(1, 0), "Pops a signal that changes the tempo: 0 keeps it, 0.45 doubles it.", []),
  sync: unit("routing", monoOnly(1, 1), "Records the top signal every 256 samples, for visuals to follow.", []),
};
