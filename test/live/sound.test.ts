import { describe, expect, it } from "vitest";
import { freezeProgram, Performer, parseProgram, renderProgram, seededRandom } from "../../src/live/index.ts";
import { createUnit, readSong, writeSong } from "../../src/song/index.ts";
import { ReferenceSynthesizer, renderSong } from "../../src/synth/index.ts";
import { amplitudeAt } from "../support/signals.ts";
import { BEEP, hertzOf, leftOf, onsetsOf, peakOf, traced } from "./support.ts";

const intoEffects = { ...BEEP, name: "Wet Beep", units: BEEP.units.with(-1, createUnit("aux", { gain: 128 })) };
const findPatch = (name: string) => ({ beep: [BEEP], song: [BEEP, intoEffects] })[name];
const options = (beats: number, more = {}) => ({ beats, findPatch, random: seededRandom(3), ...more });
const render = (text: string, beats: number, more = {}) =>
  leftOf(renderProgram(parseProgram(text), options(beats, more)));

describe("instruments", () => {
  it.each([
    ["kick", 0.18, 0.5],
    ["snare", 0.36, 0.2],
    ["hat", 0.19, 0.2],
    ["conga", 0.42, 0.2],
    ["tom", 0.51, 0.3],
    ["clave", 0.31, 0.1],
    ["pluck", 0.13, 1.4],
    ["bass", 0.13, 0.2],
  ])("%s peaks near %d and lasts about %d s", (name, peak, seconds) => {
    const samples = render(`@${name}`, 4);
    const length = samples.findLastIndex((sample) => Math.abs(sample) > peak / 100) / 44100;
    expect(Math.abs(peakOf(samples) / peak - 1)).toBeLessThan(0.1);
    expect(Math.abs(length / seconds - 1)).toBeLessThan(0.2);
  });

  it("follows freq and amp, and plays chords on the pluck", () => {
    expect(hertzOf(render("123.4 @let-freq @conga", 1).subarray(1500, 7000))).toBeCloseTo(123.4, 0);
    expect(peakOf(render("0.25 @tom-note", 1)) / peakOf(render("@tom", 1))).toBeCloseTo(0.5);
    expect(peakOf(render("440 0.25 @pluck-note", 1)) / peakOf(render("@pluck", 1))).toBeCloseTo(0.25);
    const chord = render("300 0.5 @pluck-note 470 0.5 @pluck-note", 1);
    expect([300, 470, 390].map((hertz) => amplitudeAt(chord, hertz) > 0.01)).toEqual([true, true, false]);
    expect(peakOf(render("0 @let-freq @pluck @bass -5 @let-freq @tom loud @let-amp @kick", 1))).toBe(0);
  });

  it("plays a note once, however often it is asked for at one moment", () => {
    expect(render("@loop [@pluck]", 0.2, { onError() {} })).toEqual(render("@pluck", 0.2));
  });

  it("adds presets and a song's instruments by name, and holds them for dur", () => {
    expect(amplitudeAt(render("@use keys piano 330 0.5 @keys-note", 1), 330)).toBeGreaterThan(0.01);
    const held = render("@use b song#wet-beep 1.5 @let-dur @b", 2);
    expect(held.findLastIndex((sample) => sample !== 0) + 1).toBe(33075);
    expect(() => render("@use b song", 1)).toThrow("song has 2 instruments");
    expect(() => render("@use b song#dry", 1)).toThrow('song has no instrument "dry"');
  });

  it("turns a knob on its very frame, and names the nearest to a wrong one", () => {
    const samples = render("@use b beep 2 @let-dur @b 1 @wait 0 b.oscillator.gain @turn", 2);
    expect(samples.findLastIndex((sample) => sample !== 0) + 1).toBe(22050);
    const { vm, messages } = traced({}, Performer);
    vm.run([1, "bass.filter.frequenzy", "@turn"]);
    vm.resume();
    expect(messages[0]).toMatch(/Did you mean bass.filter.frequency\?/);
  });

  it("plays on when an instrument blows up", () => {
    const warnings = [];
    const broken = { ...BEEP, units: BEEP.units.toSpliced(3, 0, createUnit("invgain", { invgain: 0 })) };
    const performer = new Performer({ onWarning: (message) => warnings.push(message) }).addInstruments({ broken });
    performer.run(["@broken", "@kick"]);
    expect(leftOf(performer.stream(), 4410)).toEqual(render("@kick", 0.2));
    expect(warnings).toEqual(["the instrument broken gave NaN or infinity, and was restarted"]);
  });
});

describe("timing", () => {
  it("starts every note of ten minutes with tempo changes on its exact sample", () => {
    const text = "@use b beep 0.1 @let-dur @loop [@b 2/3 @wait] @loop [@iter [97 133 61] @set-bpm 5 @wait]";
    const beats = 900;
    // In whole numbers: thirds of a beat, and frames times the product of the tempos.
    const [tempos, scale] = [[97n, 133n, 61n], 97n * 133n * 61n];
    const expected = [];
    for (let third = 0, scaled = 0n; third < 3 * beats; third++) {
      if (third % 2 === 0) expected.push(Number((2n * scaled + scale) / (2n * scale)));
      scaled += (20n * 44100n * scale) / tempos[Math.floor(third / 15) % 3];
    }
    const stream = renderProgram(parseProgram(text), options(beats));
    expect(stream.frames).toBeGreaterThan(600 * 44100);
    const onsets = [];
    const block = new Float32Array(2 * 30_011);
    for (let start = 0, last = -1000, read = 1; read > 0; start += read) {
      read = stream.read(block);
      for (let frame = 0; frame < read; frame++) {
        if (block[2 * frame] === 0) continue;
        if (start + frame - last > 200) onsets.push(start + frame);
        last = start + frame;
      }
    }
    expect(onsets).toEqual(expected);
  });

  it("sounds the same played live, in blocks of any size", () => {
    const text = "@loop [@kick 0.3 @wait 1.1 @scale-tempo @pick [200 300] 0.5 @bass-note 1/7 @wait]";
    const whole = render(text, 3);
    const performer = new Performer(options(3));
    performer.run(parseProgram(text));
    const stream = performer.stream();
    const live = [];
    for (let size = 1; live.length < whole.length; size = (size * 7) % 997) live.push(...leftOf(stream, size));
    expect(peakOf(whole.map((sample, at) => sample - live[at]))).toBeLessThan(1e-4);
  });
});

describe("freezing", () => {
  function frozen(text: string, beats: number, more = {}, engine = undefined) {
    const { song, losses } = freezeProgram(parseProgram(text), options(beats, more));
    return { song, losses, samples: leftOf(renderSong(readSong(writeSong(song)), { engine })) };
  }

  it("gives the very samples, and rounds nothing, where a song can hold the music", () => {
    const text = "@loop [@kick 1 @wait] @loop [@iter [57 60 64] @mtof @let-freq @pluck @bass 1/2 @wait]";
    const { song, losses, samples } = frozen(text, 8);
    const live = render(text, 8);
    expect([losses, song.rowsPerBeat, samples.length]).toEqual([[], 2, live.length]);
    expect(peakOf(live.map((sample, at) => sample - samples[at]))).toBeLessThan(1e-3);
  });

  it.each([
    ["the fast engine", undefined],
    ["the reference engine", ReferenceSynthesizer],
  ])("keeps onsets, pitches and levels through tempo changes, on %s", (_, engine) => {
    const text = `@use b beep 0.2 @let-dur
      @loop [@rand 600 @* 200 @+ @rand 0.05 @+ @b-note @pick [1/3 1/2 0.37] @wait 1.02 @scale-tempo]`;
    const { losses, samples } = frozen(text, 8, { bpm: 101.5 }, engine);
    const live = render(text, 8, { bpm: 101.5 });
    const [expected, found] = [onsetsOf(live), onsetsOf(samples)];
    expect(expected.length).toBeGreaterThan(15);
    expect(found).toHaveLength(expected.length);
    for (const [index, onset] of expected.entries()) {
      const [a, b] = [live.subarray(onset, onset + 2500), samples.subarray(found[index], found[index] + 2500)];
      expect(Math.abs(found[index] - onset)).toBeLessThanOrEqual(44);
      expect(Math.abs(1200 * Math.log2(hertzOf(b) / hertzOf(a)))).toBeLessThan(0.6);
      expect(Math.abs(20 * Math.log10(peakOf(b) / peakOf(a)))).toBeLessThan(0.3);
    }
    expect(losses.join("\n")).toMatch(/one tempo.*notes move by up to [\d.]+ ms.*0\.\d cents.*dB/s);
  });

  it("gives each voice of a chord its own pitch and level, and moves knobs", () => {
    const text = `@use b beep 2 @let-dur 301 0.2 @b-note 523 0.4 @b-note
      1 @wait 16 b.oscillator.gain @turn 1 @wait 307 0.4 @b-note 517 0.1 @b-note`;
    const [live, { samples }] = [render(text, 4), frozen(text, 4)];
    for (const [beat, hertz] of [0, 1, 2].flatMap((beat) =>
      (beat < 2 ? [301, 523] : [307, 517]).map((each) => [beat, each]),
    )) {
      const level = (of: Float32Array) => amplitudeAt(of.subarray(22050 * beat, 22050 * (beat + 1)), hertz);
      expect(level(live)).toBeGreaterThan(0.01);
      expect(level(samples) / level(live)).toBeCloseTo(1, 1);
    }
  });

  it("follows the beats on rows that the user chooses, and says how far that moves notes", () => {
    const { song, losses } = freezeProgram(parseProgram("@loop [@hat 1/4 @wait]"), { beats: 256, rowsPerBeat: 4 });
    expect(song.score.tracks[0].patterns).toEqual([Array(16).fill(81)]);
    expect(losses).toEqual(["notes move by up to 11.61 ms to fall on 4 rows per beat"]);
    expect(() => freezeProgram([1, "@wait"], { beats: 4 })).toThrow("no notes");
  });
});
