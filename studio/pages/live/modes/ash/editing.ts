import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream, syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { type CommandHelp, listCommands, type Performer } from "timbrel/live";
import { listPresets } from "timbrel/song";

const HELP = listCommands();
const WORD = /[^\s,[\]{}"]+/;
const STYLES: Record<string, string> = {
  Sound: "typeName",
  Arithmetic: "operator",
  Logic: "operator",
  Variables: "variableName",
};

export const helpFor = (command: string): CommandHelp | undefined =>
  HELP.find(({ names }) => names.includes(command)) ??
  HELP.find(({ names }) => names.includes(command.replace(/^(@[lsg]et-).+/, "$1NAME")));

interface State {
  depth: number;
  inComment: boolean;
}

function token(stream: StringStream, state: State): string | null {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/[\s,]+/)) return null;
  if (stream.match(/(#|\/\/).*/)) return "comment";
  if (stream.match(/[[\]{}]/)) {
    state.depth += "[{".includes(stream.current()) ? 1 : -1;
    return "bracket";
  }
  if (!stream.match(/"(\\.|[^"])*"?|'(\\.|[^'])*'?/)) stream.match(WORD);
  const word = stream.current().replace(/^["']|["']$/g, "");
  // A command without help is most likely an instrument from @use.
  if (word.startsWith("@")) return STYLES[helpFor(word)?.group ?? "Sound"] ?? "keyword";
  return /^([+-]?\.?\d|true$|false$|null$)/.test(word) ? "number" : "string";
}

function describe({ usage, about, example }: CommandHelp): HTMLElement {
  const box = Object.assign(document.createElement("div"), { className: "ash-help" });
  const add = (tag: string, textContent: string) =>
    box.append(Object.assign(document.createElement(tag), { textContent }));
  add("b", usage);
  add("span", about.replaceAll("`", ""));
  add("code", example);
  return box;
}

function commandOptions(text: string, vm: Performer): Completion[] {
  const known = HELP.flatMap((help) =>
    help.names.map((name) => ({ label: name.replace("NAME", ""), detail: help.usage, info: () => describe(help) })),
  );
  const variables = ["freq", "amp", "dur", ...[...text.matchAll(/@[ls]et-([\w-]+)\s/g)].map((match) => match[1])];
  const instruments = [...vm.instrumentNames, ...[...text.matchAll(/@use\s+([\w-]+)/g)].map((match) => match[1])];
  const others = new Set([
    ...variables.flatMap((name) => ["let", "set", "get"].map((verb) => `@${verb}-${name}`)),
    ...instruments.flatMap((name) => [`@${name}`, `@${name}-note`]),
  ]);
  for (const { label } of known) others.delete(label);
  return [...known, ...[...others].map((label) => ({ label }))];
}

function complete({ state, pos }: CompletionContext, vm: Performer): CompletionResult | null {
  if (syntaxTree(state).resolveInner(pos, -1).name === "comment") return null;
  const line = state.sliceDoc(state.doc.lineAt(pos).from, pos);
  const word = /[^\s,[\]{}"']*$/.exec(line)![0];
  const offer = (options: Completion[]) => ({ from: pos - word.length, options });
  if (word.startsWith("@")) return offer(commandOptions(state.doc.toString(), vm));
  if (/@use\s+\S+\s+[\w-]+$/.test(line)) {
    const presets = listPresets().filter(({ category }) => category !== "master");
    return offer(
      presets.map(({ name, category, description }) => ({ label: name, detail: category, info: description })),
    );
  }
  return /^[a-z][\w-]*\./i.test(word) ? offer(vm.knobNames.map((label) => ({ label }))) : null;
}

const hover = hoverTooltip(({ state }, position) => {
  const { from, to } = syntaxTree(state).resolveInner(position, 1);
  const help = helpFor(state.sliceDoc(from, Math.min(to, from + 80)).replace(/["']/g, ""));
  return help ? { pos: from, end: to, above: true, create: () => ({ dom: describe(help) }) } : null;
});

/** Colours, indentation, completion, and help under the pointer. */
export function editingHelp(vocabulary: () => Performer): Extension {
  const language = StreamLanguage.define<State>({
    startState: () => ({ depth: 0, inComment: false }),
    token,
    indent: ({ depth }, after, { unit }) => unit * Math.max(0, depth - Number(/^[\]}]/.test(after))),
    languageData: {
      commentTokens: { line: "#" },
      closeBrackets: { brackets: ["[", "{", '"'] },
      autocomplete: (context: CompletionContext) => complete(context, vocabulary()),
    },
  });
  return [language, hover];
}
