import type { CompiledGraph, Directory } from "./compile.ts";
import { ALL_ASLEEP } from "./emit/first-values.ts";
import type { Runtime } from "./emit/runtime.ts";
import { BLOCK_FRAMES, CELL, HEADER, SLEEPER } from "./memory-map.ts";
import type { Span } from "./passes/layout.ts";

/** Programs of one compiled graph share its machine code, which the engine optimises once. */
let modules: WeakMap<CompiledGraph, WebAssembly.Module> | undefined;

function instantiate(compiled: CompiledGraph): Runtime {
  if (compiled.runtime) return compiled.runtime as unknown as Runtime;
  modules ??= new WeakMap();
  const module = modules.get(compiled) ?? new WebAssembly.Module(compiled.bytes);
  modules.set(compiled, module);
  return new WebAssembly.Instance(module).exports as unknown as Runtime;
}

/** A compiled graph, running. Its samples do not depend on how time is cut into blocks, and it allocates nothing. */
export class Program {
  readonly channels: number;
  /** The last block, interleaved. */
  readonly block: Float32Array;
  /** @internal */
  runtime: Runtime;
  private readonly directory: Directory;
  private readonly floats: Float32Array;
  private readonly words: Int32Array;
  private saved: Int32Array | undefined;

  constructor(compiled: CompiledGraph) {
    this.directory = compiled.directory;
    this.channels = compiled.directory.channels;
    this.runtime = instantiate(compiled);
    const { buffer } = this.runtime.memory;
    this.floats = new Float32Array(buffer);
    this.words = new Int32Array(buffer);
    this.block = new Float32Array(buffer, this.directory.frames, this.channels * BLOCK_FRAMES);
  }

  /** The most frames that the next block can have. Blocks end on multiples of 256 frames since the last reset. */
  get room(): number {
    return BLOCK_FRAMES - (this.words[HEADER.clock / 4]! & (BLOCK_FRAMES - 1));
  }

  /** Sets a control from the next block on. One that no output depends on is ignored. */
  set(name: string, value: number): void {
    const address = this.directory.controls.get(name);
    if (address === undefined) return;
    this.floats[address / 4] = value;
    this.words[HEADER.changed / 4] = 1;
  }

  /** The buffer to fill, from its start, before each `step`. An input that no output depends on has none. */
  input(name: string): Float32Array | undefined {
    const address = this.directory.inputs.get(name);
    return address === undefined ? undefined : new Float32Array(this.floats.buffer, address, BLOCK_FRAMES);
  }

  /** Runs one block of at most `room` frames, and returns how many of them come before the first NaN or infinity. */
  step(frames: number): number {
    if (!(frames >= 1 && frames <= this.room)) {
      throw new RangeError(`this block can have from 1 to ${this.room} frames, not ${frames}`);
    }
    if (this.runtime.run(frames) === 0) return frames;
    for (let sample = 0; sample < frames * this.channels; sample++) {
      if (!Number.isFinite(this.block[sample])) return Math.floor(sample / this.channels);
    }
    return frames;
  }

  /** Copies the first `frames` of the last block to `output`, from frame `start` on. */
  copyBlock(output: Float32Array, start: number, frames: number): void {
    const { block, channels } = this;
    const offset = start * channels;
    if (frames === BLOCK_FRAMES) output.set(block, offset);
    else for (let sample = 0; sample < frames * channels; sample++) output[offset + sample] = block[sample]!;
  }

  /** Runs as many blocks as it takes to write `frames` interleaved frames to `output`, from frame `start` on. */
  render(output: Float32Array, start = 0, frames: number = Math.floor(output.length / this.channels) - start): void {
    for (let done = 0; done < frames; ) {
      const count = Math.min(frames - done, this.room);
      this.step(count);
      this.copyBlock(output, start + done, count);
      done += count;
    }
  }

  /** A probe's value at a frame of the last block. */
  probe(index: number, frame: number): number {
    return this.floats[this.probeStart(index) + frame]!;
  }

  /** @internal A view of the first `frames` of a probe's last block. */
  probeBlock(index: number, frames: number): Float32Array {
    return this.floats.subarray(this.probeStart(index), this.probeStart(index) + frames);
  }

  /** Gives a group's states their first values again. */
  resetGroup(group: number): void {
    const states = this.directory.groups[group];
    if (!states) throw new RangeError(`there is no group ${group}: the graph has ${this.directory.groups.length}`);
    this.restoreStates(states);
  }

  /** Resets every state, empties every delay line and restarts the clock. Controls keep their values. */
  reset(): void {
    const { states, rings } = this.directory;
    this.restoreStates(states);
    this.words.fill(0, rings.start / 4, rings.end / 4);
    this.words[HEADER.clock / 4] = 0;
    this.setAwake(ALL_ASLEEP);
  }

  /** Remembers the moment before a block, so that `undoStep` can take that one block back. */
  prepareUndo(): void {
    const { valuesEnd, sleepers } = this.directory;
    this.saved ??= new Int32Array((valuesEnd + sleepers.end - sleepers.start) / 4);
    const { words, saved } = this;
    let next = 0;
    for (let at = 0; at < valuesEnd / 4; at++) saved[next++] = words[at]!;
    for (let at = sleepers.start / 4; at < sleepers.end / 4; at++) saved[next++] = words[at]!;
  }

  /** Delay lines need no undoing, since what a block wrote to them lies in the future again. */
  undoStep(): void {
    const { words, saved, directory } = this;
    if (!saved) throw new Error("call prepareUndo before the step that is to be undone");
    let next = 0;
    for (let at = 0; at < directory.valuesEnd / 4; at++) words[at] = saved[next++]!;
    for (let at = directory.sleepers.start / 4; at < directory.sleepers.end / 4; at++) words[at] = saved[next++]!;
    words[HEADER.planIsStale / 4] = 1;
  }

  /**
   * Has a new program carry on from another: takes its clock, and the contents of its named states and delay lines.
   * `nameThere` gives, for a name in this program, the name in the other, or `undefined` to start afresh.
   */
  continueFrom(other: Program, nameThere: (name: string) => string | undefined = (name) => name): void {
    const clock = other.words[HEADER.clock / 4]!;
    this.words[HEADER.clock / 4] = clock;
    for (const [name, here] of this.directory.namedStates) {
      const there = other.directory.namedStates.get(nameThere(name)!);
      if (there) this.wordsOf(here).set(other.wordsOf(there).subarray(0, (here.end - here.start) / 4));
    }
    const empty = other.ringsAsleep();
    for (const [name, here] of this.directory.namedRings) {
      const there = other.directory.namedRings.get(nameThere(name)!);
      if (there && !empty.has(there.start)) copyRing(this.wordsOf(here), other.wordsOf(there), clock, here.longest);
    }
    this.setAwake(-1);
  }

  private probeStart(index: number): number {
    return this.words[(this.directory.probes[index]! + CELL.current) / 4]! / 4;
  }

  private wordsOf({ start, end }: Span): Int32Array {
    return this.words.subarray(start / 4, end / 4);
  }

  private restoreStates({ start, end }: Span): void {
    const { initialOffset } = this.directory;
    this.words.copyWithin(start / 4, (start + initialOffset) / 4, (end + initialOffset) / 4);
    this.words[HEADER.changed / 4] = 1;
  }

  /** The addresses of the rings that sleep, and so hold nothing. */
  private ringsAsleep(): Set<number> {
    const { sleepers } = this.directory;
    const word = (address: number): number => this.words[address / 4]!;
    const rings = new Set<number>();
    for (let sleeper = sleepers.start; sleeper < sleepers.end; sleeper = word(sleeper + SLEEPER.end)) {
      if (word(word(sleeper + SLEEPER.awake)) & word(sleeper + SLEEPER.bit)) continue;
      for (let ring = word(sleeper + SLEEPER.valuesEnd); ring < word(sleeper + SLEEPER.end); ring += 8)
        rings.add(word(ring));
    }
    return rings;
  }

  private setAwake(bits: number): void {
    const { words } = this;
    const { awake, sleepers } = this.directory;
    words.fill(bits, awake.start / 4, awake.end / 4);
    for (let sleeper = sleepers.start; sleeper < sleepers.end; sleeper = words[(sleeper + SLEEPER.end) / 4]!) {
      words[(sleeper + SLEEPER.quietBlocks) / 4] = 0;
    }
    words[HEADER.changed / 4] = 1;
    words[HEADER.planIsStale / 4] = 1;
  }
}

/** Copies the past that can still be read, and the mirror of the first block that follows a ring. */
function copyRing(to: Int32Array, from: Int32Array, clock: number, longest: number): void {
  for (let time = clock - Math.min(Math.ceil(longest), from.length); time < clock; ) {
    const [target, source] = [time & (to.length - 1), time & (from.length - 1)];
    const count = Math.min(clock - time, to.length - target, from.length - source);
    to.set(from.subarray(source, source + count), target);
    time += count;
  }
  new Int32Array(to.buffer, to.byteOffset + to.byteLength, BLOCK_FRAMES).set(to.subarray(0, BLOCK_FRAMES));
}
