/** What a keyboard plays. A key is any number that pairs a press with its release; notes are MIDI numbers. */
export interface KeyPlayer {
  press(key: number, note: number, velocity: number): void;
  release(key: number): void;
  bend(semitones: number): void;
  /** Fills the whole block. */
  render(block: Float32Array): void;
}
