import { entryOf, type Word } from "../dictionary.ts";
import { Fault } from "../errors.ts";
import { NATIVE_STEPS } from "../limits.ts";
import type { Machine } from "../machine.ts";
import { immediates, natives, type Primitive } from "../primitive.ts";
import { checkCompiling } from "./control.ts";
import { moveHere } from "./memory.ts";

function wordAt(machine: Machine, header: number): Word {
  const word = machine.dictionary.at(header);
  if (!word) throw new Fault("bad address", `no word has its header at ${header}`);
  return word;
}

function newestUserWord({ dictionary, memory }: Machine): Word {
  if (dictionary.latest.header >= memory.sealed) return dictionary.latest;
  throw new Fault("misplaced word", "the newest word is a built-in one");
}

/** Indexing the words anew takes a while. */
function moveLatest(machine: Machine, header: number): void {
  machine.dictionary.latest = wordAt(machine, header);
  machine.spend(NATIVE_STEPS * machine.memory.highWater);
}

function beginDefinition(machine: Machine): void {
  if (machine.definition) throw new Fault("misplaced word", `${machine.definition.word.name} has no ; yet`);
  const word = machine.addWord(machine.readName());
  word.isHidden = true;
  machine.definition = { word, place: machine.input.place, depth: machine.task.depth, marks: new Map() };
  machine.isCompiling = true;
}

function endDefinition(machine: Machine): void {
  const { definition, task } = machine;
  if (!definition) checkCompiling(machine);
  for (const cell of definition ? task.data.subarray(definition.depth, task.depth) : []) {
    const opener = definition!.marks.get(cell);
    if (opener) throw new Fault("misplaced word", `${definition!.word.name} has an unclosed ${opener}`);
  }
  machine.append(machine.entry("ret"));
  (definition?.word ?? machine.dictionary.latest).isHidden = false;
  machine.definition = undefined;
  machine.isCompiling = false;
}

/** Forgets the word that is being defined, and what its control words left on the stack. */
export function dropDefinition(machine: Machine): void {
  const { definition, foreground } = machine;
  machine.definition = undefined;
  machine.isCompiling = false;
  if (!definition) return;
  machine.dictionary.latest = definition.word.previous!;
  machine.memory.moveHere(definition.word.header);
  foreground.depth = Math.min(foreground.depth, definition.depth);
}

function makeImmediate(machine: Machine): void {
  newestUserWord(machine).isImmediate = true;
}

export const definingWords = (): Primitive[] => [
  ...natives({
    ":": beginDefinition,
    "immediate!": makeImmediate,
    "compile>>"(machine) {
      machine.isCompiling = true;
    },
    "'lit": (machine) => machine.append(machine.entry("lit")),
    "'>dict": (machine) => machine.append(machine.entry(">dict")),
    "mk-header": (machine) => void machine.addWord(machine.popString()),
    "^hidden"(machine) {
      const word = newestUserWord(machine);
      word.isHidden = !word.isHidden;
    },
    "latest@": (machine) => machine.push(machine.dictionary.latest.header),
    "latest!": (machine) => moveLatest(machine, machine.pop()),
    find: (machine) => machine.push(machine.dictionary.find(machine.popString())?.header ?? 0),
    "find>": (machine) => machine.push(machine.dictionary.find(machine.readName())?.header ?? 0),
    "word-name": (machine) => machine.pushString(wordAt(machine, machine.pop()).name),
    "read-token>": (machine) => machine.pushString(machine.readName()),
  }),
  ...immediates({
    ";": endDefinition,
    "^immediate": makeImmediate,
    "interpret>>"(machine) {
      machine.isCompiling = false;
    },
    "compile>"(machine) {
      checkCompiling(machine);
      machine.append(machine.entry("lit"), entryOf(machine.readWord()), machine.entry(">dict"));
    },
    postpone(machine) {
      checkCompiling(machine);
      machine.append(entryOf(machine.readWord()));
    },
  }),
];

/** Adds `wipe` and its variables. Returns what ends the built-in words, once the add-ons have added theirs. */
export function addWipe(machine: Machine): () => void {
  const { memory } = machine;
  const [userStart, userPrevious] = [memory.allot(1), memory.allot(1)];
  machine.addConstant("*user-start*", userStart);
  machine.addConstant("*user-prev*", userPrevious);
  const wipe = (): void => {
    moveLatest(machine, memory.fetch(userPrevious));
    moveHere(machine, memory.fetch(userStart));
  };
  machine.addPrimitives(natives({ wipe }));
  return () => {
    memory.store(userStart, memory.here);
    memory.store(userPrevious, machine.dictionary.latest.header);
    memory.seal([userStart, userPrevious]);
  };
}
