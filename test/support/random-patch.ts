import type { Instrument, Song, Track, Unit } from "../../src/song/types.ts";

export interface RandomSongOptions {
  /**
   * On by default: rounding errors stay small, so two correct engines agree sample by sample. Signals are bounded,
   * loops have little gain, and nothing with a jump in it (crush, hold, a pulse's edge, a delay's time, a phase that
   * adds up its input) is fed a signal that was rounded. Without it, any value goes anywhere and NaN may come out.
   */
  tame?: boolean;
  /** Unit types to leave out. */
  without?: string[];
}

/** A small seeded generator (a Weyl sequence through the MurmurHash3 finaliser). */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  next() {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** From `low` to `high`, both included. */
  int = (low: number, high: number) => low + Math.floor(this.next() * (high - low + 1));
  chance = (probability: number) => this.next() < probability;
  pick = <T>(items: readonly T[]) => items[this.int(0, items.length - 1)];
}

/** A bank that covers every word that the songs' sample oscillators read. */
export const randomSampleBank = () =>
  Int16Array.from({ length: 4096 }, (_, i) => 9000 * Math.sin(i / 9) + 7000 * Math.sin(i / 23));

/** Each type's ports in order, with their tame ranges. `~` marks those that a tame send may move, `+` a bare port. */
const PORTS: Record<string, string> = {
  loadval: "~value 0 128",
  receive: "~+left, ~+right",
  envelope: "attack 0 70, decay 30 80, ~sustain 20 128, release 20 75, ~gain 40 128",
  noise: "~shape 32 96, ~gain 10 100",
  oscillator: "transpose 40 88, detune 30 98, phase 0 128, color 24 104, ~shape 32 96, ~gain 20 100, +frequency",
  gain: "~gain 30 128",
  invgain: "~invgain 90 128",
  dbgain: "~decibels 44 68",
  distort: "~drive 32 96",
  crush: "resolution 8 60",
  hold: "holdfreq 10 128",
  filter: "~frequency 28 90, ~resonance 60 128",
  belleq: "~frequency 40 100, ~bandwidth 30 100, ~gain 40 80",
  pan: "~panning 0 128",
  delay: "~pregain 20 80, ~dry 0 128, ~feedback 0 96, ~damp 24 100, +delaytime",
  compressor: "~attack 20 60, ~release 40 80, ~invgain 90 128, ~threshold 30 100, ~ratio 20 110",
  out: "~gain 20 100",
  outaux: "~outgain 20 100, ~auxgain 20 100",
  aux: "~gain 20 100",
  send: "~amount 56 72",
};

const portsOf = (type: string) =>
  (PORTS[type]?.split(", ") ?? []).map((entry) => {
    const [label, low, high] = entry.split(" ");
    return { name: label.replace(/[~+]/g, ""), smooth: label[0] === "~", bare: !low, low: +low, high: +high };
  });

const SOURCES = ["oscillator", "oscillator", "oscillator", "envelope", "noise", "loadval", "loadnote", "receive", "in"];
const EFFECTS = ["gain", "invgain", "dbgain", "distort", "clip", "crush", "hold", "filter", "belleq", "delay", "pan"];
const PAIRS = ["add", "mul", "addp", "mulp", "xch"];
const MAX_DEPTH = 6;

class PatchBuilder {
  readonly random: Random;
  readonly tame: boolean;
  readonly without: string[];
  units: Unit[] = [];
  depth = 0;
  nextId = 1;
  /** Sends whose target is settled. */
  aimed = new Set<Unit>();

  constructor(random: Random, { tame = true, without = [] }: RandomSongOptions) {
    this.random = random;
    this.tame = tame;
    this.without = without;
  }

  make(type: string, width: number, settings: Record<string, number> = {}) {
    const { int, chance, pick } = this.random;
    const parameters: Record<string, number> = { stereo: width - 1 };
    for (const { name, low, high, bare } of portsOf(type)) {
      if (bare) continue;
      parameters[name] = this.tame || chance(0.5) ? int(low, high) : pick([0, 64, 128, int(0, 128), int(0, 128)]);
    }
    const unit: Unit = { type, id: this.nextId++, parameters: { ...parameters, ...this.switches(type), ...settings } };
    if (type === "delay") unit.varargs = Array.from({ length: width * pick([1, 1, 2, 3, 5]) }, () => this.time(unit));
    return unit;
  }

  switches(type: string): Record<string, number> {
    const { int, chance, pick } = this.random;
    if (type === "filter") return { lowpass: int(0, 1), bandpass: int(-1, 1), highpass: int(-1, 1) };
    if (type === "delay") return { notetracking: int(0, 2) };
    if (type === "in" || type === "aux") return { channel: int(0, 6) };
    if (type !== "oscillator") return {};
    const wave = pick([0, 0, 0, 1, 1, 2, 3, 4]);
    const sample = wave === 4 ? { samplestart: int(0, 1000), loopstart: int(0, 1000), looplength: int(0, 1000) } : {};
    return { type: wave, lfo: +chance(0.2), unison: pick([0, 0, 1, 2, 3]), ...sample };
  }

  time(delay: Unit) {
    const { int, pick } = this.random;
    if (delay.parameters.notetracking === 2) return int(1, 24);
    if (delay.parameters.notetracking === 1) return int(2000, 30000);
    return pick([int(1, 8), int(9, 300), int(300, 5000), this.tame ? 1116 : pick([0, 65535])]);
  }

  add(type: string, width: number, change: number, settings: Record<string, number> = {}) {
    const unit = this.make(type, width, settings);
    this.units.push(unit);
    this.depth += change;
    return unit;
  }

  choose(types: string[]) {
    return this.random.pick(types.filter((type) => !this.without.includes(type)));
  }

  /** Quieter and within ±1, so that no loop through it can grow. */
  limit(width: number) {
    if (!this.tame) return;
    this.add("gain", width, 0, { gain: 48 });
    this.add("clip", width, 0);
  }

  source(width: number) {
    const type = this.choose(SOURCES);
    this.add(type, width, width);
    if (type === "in" || type === "receive") this.limit(width);
    else if (this.random.chance(0.5) && this.depth + width <= MAX_DEPTH) {
      this.add("envelope", width, width);
      this.add("mulp", width, -width);
    }
  }

  /** A signal that every engine computes alike, and that no send moves. */
  exactSource(width: number) {
    const type = this.random.pick(["loadval", "loadnote"]);
    this.add(type, width, width, type === "loadval" ? { value: this.random.int(0, 128) } : {}).id = 0;
  }

  effect(width: number) {
    const type = this.choose(EFFECTS);
    if (type === "pan" && this.depth >= MAX_DEPTH) return;
    // Bending beyond ±1 has a pole.
    if (type === "distort" && this.tame) this.add("clip", width, 0);
    if (type === "crush" && this.tame) this.exactSource(width);
    this.add(type, width, type === "pan" ? 2 - width : 0);
    if (type === "crush" && this.tame) this.add("addp", width, -width);
  }

  send(width: number, pop: boolean) {
    if (this.tame) this.add("clip", width, 0);
    this.add("send", width, pop ? -width : 0, { sendpop: +pop });
  }

  /** Moves the ports that need an exact input: pitch, phase, color, envelope rates, delay time and the like. */
  exactSend() {
    this.exactSource(1);
    const send = this.add("send", 1, -1, { sendpop: 1 });
    send.id = 0;
    this.aimed.add(send);
  }

  sink(width: number) {
    const type = this.choose(["out", "out", "out", "outaux", "aux", "send", "pop"]);
    if (type === "send") this.send(width, true);
    else this.add(type, width, -width);
  }

  step() {
    const { chance } = this.random;
    const next = this.random.next();
    const width = chance(0.35) ? 2 : 1;
    const room = this.depth + width <= MAX_DEPTH;
    if (this.depth < width || (next < 0.25 && room)) this.source(width);
    else if (next < 0.58) this.effect(width);
    else if (next < 0.7 && this.depth >= 2 * width) {
      const type = this.choose(PAIRS);
      this.add(type, width, type.endsWith("p") ? -width : 0);
    } else if (next < 0.77 && room) {
      const type = this.choose(["push", "compressor"]);
      this.add(type, width, width);
      if (type === "compressor") this.add("mulp", width, -width);
    } else if (next < 0.95) {
      if (this.without.includes("send")) return;
      if (next < 0.88) this.send(width, false);
      else if (room) this.exactSend();
    } else if (next < 0.97 && !this.without.includes("sync")) this.add("sync", 1, 0);
    else this.units.push({ ...this.make(this.choose(EFFECTS), 1), disabled: true });
  }

  instrument(numVoices: number, mayLeave: boolean): Instrument {
    const { int, chance } = this.random;
    this.units = [];
    // Each voice must leave the stack as deep as it found it, unless it is the only one.
    const floor = numVoices > 1 ? this.depth : 0;
    this.depth -= floor;
    for (let steps = int(2, 9); steps > 0; steps--) this.step();
    if (chance(0.04) && !this.without.includes("speed")) {
      this.add("loadval", 1, 1, { value: int(44, 84) }).id = 0;
      this.add("speed", 1, -1);
      this.without.push("speed");
    }
    const left = numVoices === 1 && mayLeave && chance(0.25) ? int(1, 2) : 0;
    if (this.depth > left) this.add("out", 1, -1);
    while (this.depth > left) this.sink(this.depth - left > 1 && chance(0.5) ? 2 : 1);
    this.depth += floor;
    return { numVoices, units: this.units };
  }

  /** Empties the buses that would otherwise grow for ever. */
  master(): Instrument {
    this.units = [];
    while (this.depth > 0) this.add("out", 1, -1);
    for (const channel of [2, 4, 6]) {
      this.add("in", 2, 2, { channel });
      if (this.random.chance(0.3)) this.effect(2);
      this.add("out", 2, -2);
    }
    return { numVoices: 1, units: this.units };
  }

  aim(send: Unit, home: Instrument, patch: Instrument[]) {
    const { int, chance, pick } = this.random;
    const target = chance(0.6) ? home : pick(patch);
    const stereo = send.parameters.stereo;
    const ports = target.units.flatMap((unit) => {
      const usable = portsOf(unit.type).map((port) => !this.tame || this.suits(send, unit, port));
      return usable.flatMap((fits, port) => (unit.id && fits && (!stereo || usable[port + 1]) ? [{ unit, port }] : []));
    });
    const { unit, port } = pick(ports) ?? { unit: undefined, port: 0 };
    const voice = chance(0.25) ? int(1, target.numVoices) : 0;
    Object.assign(send.parameters, { target: unit?.id ?? 9999, port, voice });
    // Every voice of the sender adds to the port.
    if (this.tame && home.numVoices > 1) send.parameters.amount = int(61, 67);
    if (this.tame && unit?.type === "receive") send.parameters.amount = int(40, 88);
  }

  suits(send: Unit, target: Unit, port: { name: string; smooth: boolean }) {
    // A gate reads color and shape as bits, and a sample reads no color.
    if (target.type === "oscillator" && target.parameters.type > 2 && /color|shape/.test(port.name)) return false;
    return this.aimed.has(send) ? !port.smooth : port.smooth;
  }
}

function randomTracks({ int, chance, pick }: Random, voices: number, rows: number, length: number) {
  const tracks: Track[] = [];
  for (let free = voices; free > 0; free -= tracks.at(-1)!.numVoices) {
    const pattern = () => Array.from({ length: int(rows - 1, rows) }, () => pick([0, 1, 1, int(40, 96), int(40, 96)]));
    const patterns = [[int(40, 96), ...pattern().slice(1)], pattern()];
    const order = Array.from({ length }, (_, position) => (position > 0 || chance(0.2) ? int(-1, 1) : 0));
    tracks.push({ numVoices: int(1, Math.min(free, 3)), order, patterns });
  }
  return tracks;
}

/** A valid song of about half a second, the same for the same seed. It stays within Sointu's 32 voices. */
export function randomSong(seed: number, options: RandomSongOptions = {}): Song {
  const random = new Random(seed);
  const builder = new PatchBuilder(random, { ...options, without: [...(options.without ?? [])] });
  const patch = Array.from({ length: random.int(1, 4) }, () =>
    builder.instrument(random.pick([1, 1, 1, 2, 3, 5]), true),
  );
  const voices = patch.reduce((sum, { numVoices }) => sum + numVoices, 0);
  patch.push(builder.master());
  for (const home of patch) {
    for (const unit of home.units) if (unit.type === "send") builder.aim(unit, home, patch);
  }
  const [rowsPerPattern, length] = [random.int(3, 6), random.int(2, 3)];
  const tracks = randomTracks(random, voices, rowsPerPattern, length);
  return { bpm: random.int(140, 220), rowsPerBeat: 8, score: { rowsPerPattern, length, tracks }, patch };
}
