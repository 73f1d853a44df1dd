/** Maps beats to seconds from the last change of tempo on, so that no error builds up between changes. */
export class Tempo {
  bpm: number;
  #beat = 0;
  #seconds = 0;

  constructor(bpm: number) {
    this.bpm = bpm;
  }

  change(beat: number, bpm: number): void {
    this.#seconds = this.secondsAt(beat);
    this.#beat = beat;
    this.bpm = bpm;
  }

  secondsAt(beat: number): number {
    return this.#seconds + ((beat - this.#beat) * 60) / this.bpm;
  }

  beatAt(seconds: number): number {
    return this.#beat + ((seconds - this.#seconds) * this.bpm) / 60;
  }
}
