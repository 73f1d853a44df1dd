import { decodeText } from "../text.ts";
import { DRUM_CHANNEL } from "./general-midi.ts";
import { bigEndianOf, META, type MidiEvent, type MidiFile, STATUS } from "./midi-events.ts";

export interface PlayedNote {
  /** In seconds, the end with the sustain pedal counted. */
  start: number;
  end: number;
  key: number;
  /** Counted on through the ports. */
  channel: number;
  track: number;
  program: number;
  isDrum: boolean;
  /** 1 for velocity 100 on a channel as it starts out. */
  level: number;
  pan: number;
}

/** What a General MIDI player makes of a file. */
export interface Performance {
  notes: PlayedNote[];
  /** How many seconds pass at each tempo in bpm, up to the last note. */
  tempos: Map<number, number>;
  beatsPerBar: number;
  trackNames: Map<number, string>;
  /** How often each kind of expression is used that a song has no means for. */
  ignored: Map<string, number>;
}

const CONTROLLER = { bank: 0, volume: 7, pan: 10, expression: 11, sustain: 64, reset: 121 };
const ALL_OFF = [120, 123];
/** GM2's bank of drum kits, and XG's. */
const DRUM_BANKS = [120, 127];
const UNPLAYED_CONTROLLERS: Record<number, string> = {
  1: "modulation",
  65: "portamento",
  91: "reverb send",
  93: "chorus send",
};

const keyId = (channel: number, key: number): number => 128 * (channel % 16) + key;

/** For each key of each channel, how many more note-ons there are than note-offs. */
function countUnpaired(events: MidiEvent[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const event of events) {
    if (!("status" in event) || event.status > STATUS.noteOn) continue;
    const id = keyId(event.channel, event.first);
    counts.set(id, (counts.get(id) ?? 0) + (event.status === STATUS.noteOn && event.second > 0 ? 1 : -1));
  }
  return counts;
}

class Channel {
  program = 0;
  readonly controllers = new Map<number, number>();
  /** By key. */
  readonly held = new Map<number, { note: PlayedNote; staleOffs: number }>();
  sustained: PlayedNote[] = [];

  get pedalIsDown(): boolean {
    return (this.controllers.get(CONTROLLER.sustain) ?? 0) >= 64;
  }

  /** General MIDI squares velocity, volume and expression alike. */
  levelAt(velocity: number): number {
    const volume = (this.controllers.get(CONTROLLER.volume) ?? 100) / 100;
    return ((velocity / 100) * volume * ((this.controllers.get(CONTROLLER.expression) ?? 127) / 127)) ** 2;
  }

  endSustained(time: number, key?: number): void {
    const ends = (note: PlayedNote) => key === undefined || note.key === key;
    for (const note of this.sustained.filter(ends)) note.end = time;
    this.sustained = this.sustained.filter((note) => !ends(note));
  }

  endAll(time: number): void {
    for (const { note } of this.held.values()) note.end = time;
    this.held.clear();
    this.endSustained(time);
  }
}

class Player {
  readonly performance: Performance = {
    notes: [],
    tempos: new Map(),
    beatsPerBar: 4,
    trackNames: new Map(),
    ignored: new Map(),
  };
  readonly #channels = new Map<number, Channel>();
  readonly #ports = new Map<number, number>();
  readonly #unpaired: Map<number, number>;
  #bpm = 120;
  #time = 0;

  constructor({ clock, events }: MidiFile) {
    this.#unpaired = countUnpaired(events);
    const { tempos } = this.performance;
    const lastNoteTick = events.findLast((event) => "status" in event && event.status <= STATUS.noteOn)?.tick ?? 0;
    let tick = 0;
    for (const event of events) {
      const ticksPerSecond = "ticksPerBeat" in clock ? (clock.ticksPerBeat * this.#bpm) / 60 : clock.ticksPerSecond;
      const elapsed = (event.tick - tick) / ticksPerSecond;
      if (elapsed > 0 && event.tick <= lastNoteTick) tempos.set(this.#bpm, (tempos.get(this.#bpm) ?? 0) + elapsed);
      this.#time += elapsed;
      tick = event.tick;
      if ("meta" in event) this.#meta(event);
      else this.#command(event);
    }
    if (tempos.size === 0) tempos.set(this.#bpm, 0);
    for (const channel of this.#channels.values()) channel.endAll(this.#time);
  }

  #ignore(kind: string): void {
    this.performance.ignored.set(kind, (this.performance.ignored.get(kind) ?? 0) + 1);
  }

  #meta({ meta, data, track, tick }: Extract<MidiEvent, { meta: number }>): void {
    const { performance } = this;
    const microsecondsPerBeat = meta === META.tempo ? bigEndianOf(data.subarray(0, 3)) : 0;
    if (microsecondsPerBeat > 0) this.#bpm = 60e6 / microsecondsPerBeat;
    if (meta === META.port) this.#ports.set(track, data[0] ?? 0);
    if (meta === META.lyric) this.#ignore("the text of lyrics");
    if (meta === META.timeSignature && tick === 0 && data[0] && data[1]! <= 5) {
      performance.beatsPerBar = (4 * data[0]) / 2 ** data[1]!;
    }
    if (meta === META.trackName && !performance.trackNames.has(track)) {
      const name = decodeText(data.subarray(0, data.includes(0) ? data.indexOf(0) : data.length));
      performance.trackNames.set(
        track,
        name
          .replace(/\p{Cc}/gu, " ")
          .trim()
          .slice(0, 60),
      );
    }
  }

  #command({ status, channel: number, first, second, track }: Extract<MidiEvent, { status: number }>): void {
    const id = 16 * (this.#ports.get(track) ?? 0) + number;
    if (!this.#channels.has(id)) this.#channels.set(id, new Channel());
    const channel = this.#channels.get(id)!;
    if (status === STATUS.noteOn && second > 0) this.#start(channel, { channel: id, track, key: first }, second);
    else if (status <= STATUS.noteOn) this.#stop(channel, first);
    else if (status === STATUS.controller) this.#control(channel, first, second);
    else if (status === STATUS.program) channel.program = first;
    else if (status !== STATUS.pitchBend) this.#ignore("aftertouch");
    else if (first !== 0 || second !== 64) this.#ignore("pitch bend");
  }

  #start(channel: Channel, place: Pick<PlayedNote, "channel" | "track" | "key">, velocity: number): void {
    const note: PlayedNote = {
      ...place,
      start: this.#time,
      end: this.#time,
      program: channel.program,
      isDrum: place.channel % 16 === DRUM_CHANNEL || DRUM_BANKS.includes(channel.controllers.get(CONTROLLER.bank) ?? 0),
      level: channel.levelAt(velocity),
      pan: (channel.controllers.get(CONTROLLER.pan) ?? 64) / 128,
    };
    channel.endSustained(this.#time, note.key);
    const previous = channel.held.get(note.key);
    if (previous) previous.note.end = this.#time;
    // Striking a key again ends its note. That note's own note-off, if the file has one, must not end the new note.
    const isPaired = this.#unpaired.get(keyId(place.channel, note.key))! <= 0;
    channel.held.set(note.key, { note, staleOffs: previous && isPaired ? previous.staleOffs + 1 : 0 });
    this.performance.notes.push(note);
  }

  #stop(channel: Channel, key: number): void {
    const held = channel.held.get(key);
    if (!held || held.staleOffs-- > 0) return;
    channel.held.delete(key);
    if (channel.pedalIsDown) channel.sustained.push(held.note);
    else held.note.end = this.#time;
  }

  #control(channel: Channel, controller: number, value: number): void {
    const isSounding = channel.sustained.length > 0 || channel.held.size > 0;
    const isMix = [CONTROLLER.volume, CONTROLLER.pan, CONTROLLER.expression].includes(controller);
    if (isMix && isSounding && channel.controllers.get(controller) !== value) {
      this.#ignore("volume or pan during a note");
    }
    if (UNPLAYED_CONTROLLERS[controller] && value > 0) this.#ignore(UNPLAYED_CONTROLLERS[controller]);
    channel.controllers.set(controller, value);
    if (controller === CONTROLLER.reset) {
      channel.controllers.delete(CONTROLLER.expression);
      channel.controllers.delete(CONTROLLER.sustain);
    }
    if (ALL_OFF.includes(controller)) channel.endAll(this.#time);
    if (!channel.pedalIsDown) channel.endSustained(this.#time);
  }
}

export function perform(file: MidiFile): Performance {
  return new Player(file).performance;
}
