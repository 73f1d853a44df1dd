import { delay } from "./delay.ts";
import { constant, type Features, flushDenormal, type Handler, handler, ifFlag, knob, only } from "./handler.ts";

export const FILTER = { low: 1, band: 2, minusBand: 4, noHigh: 8, minusHigh: 16 } as const;

/** Where all filters mix their outputs alike, none needs to say how. */
export const filtersHaveFlags = (features: Features): boolean =>
  Object.values(FILTER).some((flag) => features.some("filter", flag) && features.lacks("filter", flag));

function filter(features: Features): string {
  const ifSet = (name: keyof typeof FILTER, code: string): string =>
    ifFlag(features, "filter", [name.replace(/[A-Z]/, (letter) => `_${letter.toLowerCase()}`), FILTER[name]], code);
  return `
    ${only(filtersHaveFlags(features), "lodsb")}
    ${knob("frequency")}
    fmul st0
    fld dword [rdi - 8] ; band
    fmul st0, st1
    fadd dword [rdi - 4] ; low
    fst dword [rdi - 4]
    fsubp st2, st0
    ${knob("resonance")}
    fmul dword [rdi - 8]
    fsubp st2, st0 ; high
    fmul st0, st1
    fadd dword [rdi - 8]
    ${flushDenormal()}
    fstp dword [rdi - 8]
    ${ifSet("noHigh", "fsub st0")}
    ${ifSet("minusHigh", "fchs")}
    ${ifSet("low", "fadd dword [rdi - 4]")}
    ${ifSet("band", "fadd dword [rdi - 8]")}
    ${ifSet("minusBand", "fsub dword [rdi - 8]")}`;
}

const belleq = (): string => `
  ${knob("frequency")}
  fmul st0
  fadd st0
  fsincos
  fadd st0
  fstp dword [rdi - 12] ; 2 cos w
  ${knob("bandwidth")}
  fmulp st1, st0
  fadd st0 ; alpha
  ${knob("gain")}
  fsub ${constant("half")}
  fmul ${constant("bell_octaves")}
  call su_exp2 ; A
  fld st1
  fdiv st0, st1
  fld1
  faddp st1, st0
  fxch st2
  fmulp st1, st0
  fmul st0, st2
  fadd st0, st2
  fadd dword [rdi - 4]
  fdivrp st1, st0 ; y = ((1 + alpha A) x + s1) / (1 + alpha / A)
  fsub st1, st0
  fxch st1
  fld st0
  fadd st0
  fadd dword [rdi - 4] ; the next s2 comes to 2 (x - y) + s1
  fxch st1
  fmul dword [rdi - 12]
  fsubr dword [rdi - 8]
  ${flushDenormal()}
  fstp dword [rdi - 4]
  fstp dword [rdi - 8]`;

const compress = (features: Features): string => `
  fsub dword [rdi - 4]
  fldz
  fcomip st0, st1
  seta cl ; attack or release
  call su_rate
  fmulp st1, st0
  fadd dword [rdi - 4]
  ${flushDenormal()}
  fst dword [rdi - 4]
  mov cl, 2
  ${knob("threshold")}
  fmul st0
  ${only(features.zeroThreshold, `fadd ${constant("tiny")} ; 0 has no logarithm`)}
  fcomi st0, st1
  jb .over
  fstp st1
  fld st0
  .over:
  fdivrp st1, st0
  ${knob("ratio")}
  fmul ${constant("half")}
  fxch st1
  fyl2x
  call su_exp2
  ${knob("invgain")}
  fdivp st1, st0`;

const HOLD = `
  call rbp ; holdfreq
  fmul st0
  fsubr dword [rdi - 4]
  fldz
  fcomip st0, st1
  jb .holding
  fld1
  faddp st1, st0
  fld st1
  fstp dword [rdi - 8]
  .holding:
  fstp dword [rdi - 4]
  fstp st0
  fld dword [rdi - 8]`;

export const CLIP = `
  fld1
  fcomi st0, st1
  jbe .clipped
  fchs
  fcomi st0, st1
  fcmovb st0, st1
  .clipped:
  fstp st1`;

const crush = (): string => `
  call su_rate
  fdiv st1, st0
  fxch st1
  fmul ${constant("over_one")} ; so that halves round away from 0
  frndint
  fmulp st1, st0`;

const dbgain = (): string => `
  ${knob("decibels")}
  fsub ${constant("half")}
  fmul ${constant("decibel_octaves")}
  call su_exp2
  fmulp st1, st0`;

const SQUARE = "fld st1\nfmul st0";

// biome-ignore format: a row per group
export type Effect =
  | "gain" | "invgain" | "dbgain" | "distort" | "clip" | "crush" | "hold" | "filter" | "belleq" | "delay"
  | "pan" | "pan2" | "power" | "power2" | "compress";

export const effects = (): Record<Effect, Handler> => ({
  gain: handler("gain", [1, 1, 2], `${knob("gain")}\nfmulp st1, st0`),
  invgain: handler("invgain", [1, 1, 2], `${knob("invgain")}\nfdivp st1, st0`),
  dbgain: handler("decibels", [1, 1, 4], dbgain()),
  distort: handler("drive", [1, 1, 3], "call su_bend"),
  clip: handler("limits to -1 and 1", [1, 1, 2], CLIP),
  crush: handler("resolution", [1, 1, 4], crush()),
  hold: handler("holdfreq", [1, 1, 3, 2], HOLD),
  filter: handler(
    "flags if filters differ (1 low, 2 band, 4 minus band, 8 no high, 16 minus high), frequency, resonance",
    [1, 1, 3, 2],
    filter,
  ),
  belleq: handler("frequency, bandwidth, gain", [1, 1, 5, 3], belleq()),
  delay: delay(),
  pan: handler("panning", [1, 2, 2], `${knob("panning")}\nfmul st0, st1\nfsub st1, st0\nfxch st1`),
  pan2: handler("panning", [2, 2, 3], `${knob("panning")}\nfmul st2, st0\nfmul st0, st1\nfsubp st1, st0`),
  power: handler("pushes the square of a signal", [1, 2, 2], "fld st0\nfmul st0"),
  power2: handler("pushes the sum of the squares of a pair", [2, 3, 4], `${SQUARE}\n${SQUARE}\nfaddp st1, st0`),
  compress: handler("attack, release, threshold, ratio, invgain: from a power to a gain", [1, 1, 4, 1], compress),
});
