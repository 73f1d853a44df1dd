import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { commandsPage } from "../../scripts/live-commands-page.ts";
import { listCommands, Performer, ProgramError, parseProgram, VirtualMachine } from "../../src/live/index.ts";
import { traced } from "./support.ts";

it("reads the text form to the same lists as JSON", () => {
  const text = `# a comment
    @loop [@/ -1/4 .5 1e3 c#4 'it\\'s' "a b" true null] // another
    /* and [ this */ {inst: pluck, "amp":0.5 notes: [1 2]} @||`;
  const object = { inst: "pluck", amp: 0.5, notes: [1, 2] };
  expect(parseProgram(text)).toEqual([
    "@loop",
    ["@/", -0.25, 0.5, 1000, "c#4", "it's", "a b", true, null],
    object,
    "@||",
  ]);
});

it("reads any JSON list as JSON.parse does", () => {
  const property = fc.property(fc.array(fc.jsonValue({ stringUnit: "binary" })), fc.nat(2), (list, indent) => {
    const text = JSON.stringify(list, null, indent);
    expect(JSON.stringify(parseProgram(text))).toBe(JSON.stringify(list));
  });
  fc.assert(property, { seed: 6, numRuns: 100 });
});

it("answers any text with a program or a place", () => {
  const vm = new VirtualMachine();
  const piece = fc.constantFrom(..."[]{}\"'\\:,#/* \n@1.-ae", "@kick", "\\u00");
  const property = fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
    try {
      expect(parseProgram(pieces.join(""), { vm })).toBeInstanceOf(Array);
    } catch (error) {
      expect(error).toBeInstanceOf(ProgramError);
      expect(error.place.to).toBeLessThanOrEqual(pieces.join("").length);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

it.each([
  ["@loop [\n  @kik 1 @wait]", "a.ash:2:3: Command not found: @kik. Did you mean @kick?"],
  ['["@q",\r\n ["@zzzzzz"]]', "a.ash:2:3: Command not found: @zzzzzz"],
  ["@kick\n@loop [@hat [1]", "a.ash:2:7: this [ is never closed"],
  ["@kick ]", "a.ash:1:7: this ] closes nothing"],
  ["1@wait", "a.ash:1:1: 1@wait needs a space before its @"],
  ["0.5.1", "a.ash:1:1: 0.5.1 is not a number"],
  ["1/0", "a.ash:1:1: 1/0 divides by 0"],
  ["{amp 1}", "a.ash:1:2: expected a field"],
  ['"a\nb"', "a.ash:1:1: this quote is never closed"],
  ["“a”", "a.ash:1:1: “a” has typographic quotes"],
  ["[".repeat(100_000), "a.ash:1:257: lists are nested over 256 deep"],
  ["@use keys pianno", 'a.ash:1:11: there is no preset "pianno": did you mean "piano"?'],
  ["@use wait piano", "a.ash:1:6: @wait is a command already"],
  ["@kick @use keys", "a.ash:1:7: @use needs a name and an instrument"],
])("says where mistake %# is", (text, message) => {
  expect(() => parseProgram(text, { name: "a.ash", vm: new Performer() })).toThrow(message);
});

it("reads a file however it was saved", () => {
  const text = "# é\r\né @print\r\n";
  for (const bytes of [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ]) {
    expect(parseProgram(bytes)).toEqual(["é", "@print"]);
  }
});

it("has help for every command, with an example that runs", () => {
  const documented = listCommands().flatMap(({ names }) => names.filter((name) => !name.endsWith("-NAME")));
  expect(documented.sort()).toEqual(new Performer().commandNames.sort());
  for (const { example } of listCommands()) {
    const { vm, messages } = traced({}, Performer);
    vm.run(parseProgram(example));
    vm.resume(4);
    expect(messages, example).toEqual([]);
  }
});

it("has a reference page that is up to date: npx tsx scripts/live-commands-page.ts writes it", () => {
  expect(readFileSync(new URL("../../docs/live-commands.md", import.meta.url), "utf8")).toBe(commandsPage());
});

it("has a tutorial whose programs run", () => {
  const page = readFileSync(new URL("../../docs/live-coding.md", import.meta.url), "utf8");
  const programs = [...page.matchAll(/^```ash\n(.*?)^```/gms)].map((match) => match[1]);
  expect(programs.length).toBeGreaterThan(3);
  for (const text of programs) {
    const { vm, events, messages } = traced({}, Performer);
    vm.run(parseProgram(text));
    vm.resume(8);
    expect([messages, events.some(({ type }) => type === "note")], text).toEqual([[], true]);
  }
});
