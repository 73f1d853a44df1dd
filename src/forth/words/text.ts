import { formatFloat, formatHex } from "../numbers.ts";
import { immediates, natives, type Primitive } from "../primitive.ts";

const LAST_CODE_POINT = 0x10ffff;
const REPLACEMENT_CHARACTER = 0xfffd;

const character = (code: number): string =>
  String.fromCodePoint(code >= 0 && code <= LAST_CODE_POINT ? code : REPLACEMENT_CHARACTER);

export const textWords = (): Primitive[] => [
  ...immediates({
    "(": (machine) => machine.input.skipComment(),
    "\\": (machine) => machine.input.skipLine(),
    '"'(machine) {
      machine.pushString(machine.input.string());
      if (machine.isCompiling) machine.append(machine.entry("lit"), machine.pop());
    },
  }),
  ...natives({
    "s+"(machine) {
      const second = machine.popString();
      machine.pushString(machine.popString() + second);
    },
    "s=="(machine) {
      const second = machine.popString();
      machine.push(Number(machine.popString() === second));
    },
    "i>s": (machine) => machine.pushString(String(machine.pop())),
    // A string goes once no cell refers to it.
    sfree: (machine) => void machine.popString(),
    print: (machine) => machine.print(machine.popString()),
    emit: (machine) => machine.print(character(machine.pop())),
    space: (machine) => machine.print(" "),
    cr: (machine) => machine.print("\n"),
    ".": (machine) => machine.print(`${machine.pop()} `),
    ".h": (machine) => machine.print(`${formatHex(machine.pop())} `),
    ".f": (machine) => machine.print(`${formatFloat(machine.pop())} `),
  }),
];
