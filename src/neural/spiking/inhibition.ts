import type { InhibitionParams } from "./spiking-layer.ts";

/** Stands for the fast and slow inhibitory neurons of a layer or a pool. */
export class Inhibition {
  total = 0;
  slow = 0;
  private fastTrace = 0;
  private slowTrace = 0;
  private facilitation = 0;

  /** Takes means over the units: of the excitation that arrives, of spikes, and of the clamp's conductance. */
  update(params: InhibitionParams, arriving: number, spikes: number, clamp: number, isClamped: boolean): void {
    if (!params.on) {
      this.decay(1);
      return;
    }
    this.fastTrace += arriving + params.feedback * spikes - this.fastTrace / 6;
    this.slowTrace += (this.facilitation * spikes - this.slowTrace) / 50;
    this.facilitation += spikes * (1 - this.facilitation) - this.facilitation / 20;
    this.slow = 30 * params.gain * this.slowTrace;
    this.total = params.gain * (isClamped ? clamp : Math.max(this.fastTrace - 0.1, 0)) + this.slow;
  }

  decay(share: number): void {
    const kept = (value: number): number => (value < 1e-12 ? 0 : value * (1 - share));
    this.total = kept(this.total);
    this.slow = kept(this.slow);
    this.fastTrace = kept(this.fastTrace);
    this.slowTrace = kept(this.slowTrace);
    this.facilitation = kept(this.facilitation);
  }
}
