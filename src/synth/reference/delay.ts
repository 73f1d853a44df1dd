import { TRACKING } from "../../song/units.ts";
import { delayLength, linesPerChannel } from "../../song/wiring.ts";
import type { Echoes, RunningUnit, UnitCode } from "./running-unit.ts";

const { fround } = Math;

const RING = 65536;

/** Gives a delay the lines that its times ask for, keeping those that it has. */
export function fitDelayLines(unit: RunningUnit): void {
  unit.echoes = Array.from({ length: unit.channels }, (_, channel): Echoes => {
    const old = unit.echoes[channel];
    const lines = Array.from(
      { length: linesPerChannel(unit.source) },
      (_, line) => old?.lines[line] ?? { ring: new Float32Array(RING), damped: 0 },
    );
    return { lastInput: 0, lastOutput: 0, ...old, lines };
  });
}

function framesBack({ source, voice }: RunningUnit, line: number, bpm: number, modulation: number): number {
  const { notetracking = TRACKING.fixed } = source.parameters;
  const frames = fround(delayLength(source.varargs![line]!, notetracking, bpm) + fround(32767 * modulation));
  return Math.round(notetracking === TRACKING.pitch ? fround(frames / fround(2 ** (voice.note / 12))) : frames);
}

function blockDirectCurrent(echoes: Echoes, input: number): number {
  echoes.lastOutput = fround(input + fround(fround((255 / 256) * echoes.lastOutput) - echoes.lastInput));
  echoes.lastInput = input;
  return echoes.lastOutput;
}

export const delay: UnitCode = (machine, unit, pregain, dry, feedback, damp, delaytime) => {
  const now = machine.frame % RING;
  let index = 0;
  // The times of the right channel come first.
  for (let channel = unit.channels - 1; channel >= 0; channel--) {
    const echoes = unit.echoes[channel]!;
    const input = machine.get(channel);
    let output = fround(dry * input);
    for (const line of echoes.lines) {
      const echo = line.ring[(now - framesBack(unit, index++, machine.bpm, delaytime)) & (RING - 1)]!;
      output = fround(output + echo);
      line.damped = fround(damp * line.damped + (1 - damp) * echo);
      line.ring[now] = feedback * line.damped + pregain * pregain * input;
    }
    machine.set(channel, blockDirectCurrent(echoes, output));
  }
};
