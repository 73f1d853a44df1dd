import type { Patch } from "timbrel/song";
import { type CompiledPatch, FastSynthesizer, NonFiniteError, Sequencer } from "timbrel/synth";
import { messageOf } from "../model/basics.ts";
import { type Arrangement, type FromPlayer, SAMPLE_RATE, type ToPlayer } from "./protocol.ts";

/** Sequencers are given this for a patch, so that they never swap one themselves: that would compile on this thread. */
const NO_PATCH: Patch = [];

const layoutOf = (patch: Patch): string => JSON.stringify(patch.map(({ name, numVoices }) => [name, numVoices]));

function sequence(compiled: CompiledPatch, arrangement: Arrangement, samples: Int16Array | undefined): Sequencer {
  const synthesizer = new FastSynthesizer(compiled, { bpm: arrangement.bpm, samples });
  return new Sequencer(synthesizer, { ...arrangement, patch: NO_PATCH });
}

/** All that the audio thread does: the song, the keys held over it, and a preview. It needs no browser. */
export class Player {
  readonly #tell: (message: FromPlayer) => void;
  #song: Sequencer | undefined;
  #preview: Sequencer | undefined;
  #previewBlock = new Float32Array(256);
  #samples: Int16Array | undefined;
  #layout = "";
  #playing = false;
  /** From a panic to the next note. A patch with no envelope would drone on otherwise. */
  #isHushed = true;
  #loop: Sequencer["loop"];
  #time = 0;
  /** The key that holds each voice, if any, with the voice that was touched longest ago first. */
  readonly #keys = new Map<number, string | undefined>();

  constructor(tell: (message: FromPlayer) => void) {
    this.#tell = tell;
  }

  receive(message: ToPlayer): void {
    if (message.type === "patch") this.#swap(message.compiled, message.arrangement);
    else if (message.type === "samples") this.#samples = message.samples;
    else if (message.type === "preview") this.#preview = sequence(message.compiled, message.arrangement, this.#samples);
    else if (message.type === "end-preview" || message.type === "panic") this.#preview = undefined;
    else if (message.type === "loop") this.#loop = message.range;
    if (message.type === "panic" || message.type === "play" || message.type === "press") {
      this.#isHushed = message.type === "panic";
    }
    if (this.#song) this.#control(this.#song, message);
    else if (message.type === "play") this.#tell({ type: "ended" });
  }

  /** Fills a block of interleaved stereo frames that begins at `time`. */
  render(block: Float32Array, time: number): void {
    this.#time = time;
    if (this.#song && !this.#isHushed) this.#renderSong(this.#song, block);
    else block.fill(0);
    if (this.#preview) this.#addPreview(this.#preview, block);
  }

  #control(song: Sequencer, message: ToPlayer): void {
    const { synthesizer } = song;
    switch (message.type) {
      case "arrangement":
        song.setSong({ ...message.arrangement, patch: NO_PATCH });
        break;
      case "knobs":
        for (const turn of message.turns) synthesizer.setParameter(turn.instrument, turn.unit, turn.name, turn.value);
        break;
      case "patch":
      case "volumes":
        for (const [instrument, volume] of message.volumes.entries()) synthesizer.setVolume(instrument, volume);
        break;
      case "play":
        song.seek(message.row);
        this.#playing = true;
        break;
      case "stop":
        this.#stop(song);
        break;
      case "panic":
        this.#stop(song);
        synthesizer.reset();
        break;
      case "press":
        this.#release(song, message.key);
        synthesizer.noteOn(
          this.#takeVoice(message.key, message.firstVoice, message.voices),
          message.note,
          message.gain,
        );
        break;
      case "release":
        this.#release(song, message.key);
    }
    song.loop = this.#loop;
  }

  #swap(compiled: CompiledPatch, arrangement: Arrangement): void {
    const song = this.#song;
    const layout = layoutOf(compiled.patch);
    if (song) {
      // Voices get other numbers, and a note left on one would never be released.
      if (layout !== this.#layout) this.#releaseAll(song);
      (song.synthesizer as FastSynthesizer).setPatch(compiled);
      song.setSong({ ...arrangement, patch: NO_PATCH });
    } else {
      this.#song = sequence(compiled, arrangement, this.#samples);
      this.#song.onRow = (row, frame) => this.#tell({ type: "row", row, time: this.#time + frame / SAMPLE_RATE });
    }
    this.#layout = layout;
  }

  #releaseAll(song: Sequencer): void {
    song.setScore({ ...song.song.score, tracks: [] });
    for (const [voice, key] of this.#keys) if (key !== undefined) song.synthesizer.noteOff(voice);
    this.#keys.clear();
  }

  #stop(song: Sequencer): void {
    if (this.#playing) song.releaseNotes();
    this.#playing = false;
  }

  /** An unused voice, or else the one released longest ago, or else the oldest note's. */
  #takeVoice(key: string, first: number, count: number): number {
    const own = [...this.#keys.keys()].filter((voice) => voice >= first && voice < first + count);
    let voice = first;
    while (own.includes(voice)) voice++;
    if (own.length === count) voice = own.find((each) => this.#keys.get(each) === undefined) ?? own[0]!;
    this.#touch(voice, key);
    return voice;
  }

  #release(song: Sequencer, key: string): void {
    const [voice] = [...this.#keys].find(([, holder]) => holder === key) ?? [];
    if (voice === undefined) return;
    song.synthesizer.noteOff(voice);
    this.#touch(voice, undefined);
  }

  #touch(voice: number, key: string | undefined): void {
    this.#keys.delete(voice);
    this.#keys.set(voice, key);
  }

  #renderSong(song: Sequencer, block: Float32Array): void {
    const frames = block.length >> 1;
    try {
      let done = this.#playing ? song.render(block) : 0;
      if (this.#playing && done < frames) {
        this.#stop(song);
        this.#tell({ type: "ended" });
      }
      // Tails ring on, and keys sound, while the song stands still.
      while (done < frames) done += song.synthesizer.render(block, done, frames - done);
    } catch (error) {
      block.fill(0);
      song.synthesizer.reset();
      const instrument = error instanceof NonFiniteError ? error.instrument : undefined;
      if (instrument === undefined) this.#stop(song);
      this.#tell({ type: "fault", message: messageOf(error), instrument });
    }
  }

  #addPreview(preview: Sequencer, block: Float32Array): void {
    if (this.#previewBlock.length !== block.length) this.#previewBlock = new Float32Array(block.length);
    try {
      const samples = 2 * preview.render(this.#previewBlock);
      for (let index = 0; index < samples; index++) block[index]! += this.#previewBlock[index]!;
      if (preview.ended) this.#preview = undefined;
    } catch {
      // A preview that blows up just falls silent.
      this.#preview = undefined;
    }
  }
}
