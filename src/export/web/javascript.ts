import { REGISTERS } from "../machine/code.ts";
import { JAVASCRIPT } from "../machine/dialect.ts";
import { roundUp } from "../machine/memory-map.ts";
import { buildPlayer, type Job } from "../machine/player.ts";
import { distinct } from "../plan/usage.ts";
import { inline } from "../script/inline.ts";
import { JavaScriptWriter, shortNumber } from "../script/to-javascript.ts";
import {
  isBranch,
  isLoop,
  NOTHING,
  namesIn,
  partsIn,
  type Routine,
  substitute,
  type Tree,
  transform,
} from "../script/tree.ts";
import type { Chooser } from "../search.ts";

/** Letters that JavaScript's own words use come first, since the compressor already has short codes for them. */
const LETTERS = [..."tarMefionxhlsupdcwymbAFCBDEGHIJKLNOPQRSTUVWXYZgjkqvz_$"];

/** One-letter names, the best for those used most. */
export function chooseNames(trees: Tree[], others: string[], choose: Chooser): (name: string) => string {
  const uses = new Map(others.map((name, rank) => [name, 1000 - rank]));
  for (const name of trees.flatMap(namesIn)) uses.set(name, (uses.get(name) ?? 0) + 1);
  const names = [...uses.keys()].sort((a, b) => uses.get(b)! - uses.get(a)!);
  const letters = choose.order("letters", LETTERS.slice(0, names.length + 2));
  const short = new Map(names.map((name, index) => [name, letters[index] ?? `v${index}`]));
  return (name) => short.get(name)!;
}

/** Each entry as one character. In a page, what HTML would change or take for markup is escaped too. */
export function stringLiteral(entries: number[], quote: string, isInPage: boolean): string {
  const text = entries.map((entry) => String.fromCharCode(entry)).join("");
  const special = [quote, "\\\\", "\\r", quote === "`" ? "\\$(?={)" : "\\n", "[\\ud800-\\udfff]", "<(?=[/!])"];
  const pattern = new RegExp([...special, ...(isInPage ? ["\\0"] : [])].join("|"), "g");
  const escaped = text.replace(pattern, (character, index: number) => {
    const code = character.charCodeAt(0);
    if (code > 255) return `\\u${code.toString(16)}`;
    if (character === "<") return "\\x3c";
    if (code === 0) return /\d/.test(text[index + 1] ?? "") ? "\\x00" : "\\0";
    return `\\${{ "\r": "r", "\n": "n" }[character] ?? character}`;
  });
  return quote + escaped + quote;
}

/** Gives parameters and a routine's own variables the names that operations use for theirs. */
export function withSharedNames({ name, parameters, body, returns }: Routine): Routine {
  const own = distinct([...parameters, ...namesIn(body).filter((each) => !REGISTERS.includes(each))]);
  const shared = own.map((_, index) => `x${index}`);
  const call: Tree = [`${name}()`, ...shared];
  return {
    name,
    returns,
    parameters: shared,
    body: inline(call, new Map([[name, { name, parameters: own, body, returns }]])),
  };
}

export function arrowFunction({ name, parameters, body }: Routine, writer: JavaScriptWriter): string {
  const inputs = parameters.map((each) => writer.expression(each));
  const hasLoop = partsIn(body).some((part) => isBranch(part) && isLoop(part[0]));
  const code = hasLoop ? `{${writer.statements(body).join("").replace(/;$/, "")}}` : writer.expression(body, 2) || "0";
  return `${writer.expression(name)}=${inputs.length === 1 ? inputs[0] : `(${inputs})`}=>${code}`;
}

export interface RenderFunction {
  /** An arrow function that takes nothing and returns the samples. It fills `sync` if `hasSync`. */
  source: string;
  hasSync: boolean;
}

export function renderFunction(job: Job, isInPage: boolean, choose: Chooser): RenderFunction {
  const player = buildPlayer(job, JAVASCRIPT, choose);
  const frame = { name: "frame", parameters: [], body: player.frame, returns: false };
  const main = shareLoopVariables(withoutRemarks(inline(player.main, new Map([["frame", frame]]))));
  const routines = player.routines.map(withSharedNames);
  const trees = [main, ...routines.flatMap(({ name, parameters, body }) => [name, ...parameters, body])];
  const rename = chooseNames(trees, ["cells", "bytes"], choose);
  const writer = new JavaScriptWriter({ rename, prefersAnd: choose.flag("and") });

  const key = choose.pick("key", isInPage ? [32, 0, 64, 96, 1] : [0, 32, 64, 96, 1]);
  const data = stringLiteral(
    player.data.entries.map((entry) => entry ^ key),
    choose.pick("quote", ["`", '"']),
    isInPage,
  );
  const [cells, index] = [rename("cells"), rename("x0") ?? rename("cells")];
  const variables = distinct([main, ...routines.map(({ body }) => body)].flatMap(namesIn).concat("$output"));
  const isSet = (name: string): boolean => name in player.registers;
  const declarations = choose.order("declarations", [
    `${rename("bytes")}=${index}=>${data}.charCodeAt(${index})${key ? `^${key}` : ""}`,
    variables
      .filter((name) => !isSet(name))
      .map(rename)
      .join(),
    ...variables.filter(isSet).map((name) => `${rename(name)}=${shortNumber(player.registers[name]!)}`),
    `${cells}=new Float32Array(${shortNumber(roundUp(player.cells))})`,
    ...routines.map((routine) => arrowFunction(routine, writer)),
  ]);
  const hasSync = player.sync !== undefined;
  const loops = writer
    .statements(main)
    .join("")
    .replace("for(", `for(var ${declarations.join().replaceAll("$", "$$$$")},`);
  const samples = `${cells}.slice(${shortNumber(player.output)},${rename("$output")})`;
  const result = job.settings.pcm16
    ? `Int16Array.from(${samples},${index}=>Math.round(Math.max(Math.min(${index},1),-1)*32767))`
    : samples;
  return { source: `()=>{${hasSync ? "sync=[];" : ""}${loops}return ${result}}`, hasSync };
}

export const withoutRemarks = (tree: Tree): Tree =>
  transform(tree, (part) => (isBranch(part) && part[0] === "remark" ? NOTHING : part));

/** The sequencer is done with its variables before the interpreter starts, so it can borrow the interpreter's. */
const shareLoopVariables = (tree: Tree): Tree =>
  substitute(tree, new Map(Object.entries({ $lane: "$code", $each: "$at", $note: "$opcode", $turn: "$state" })));

export function moduleSource(job: Job, choose: Chooser): string {
  const { source, hasSync } = renderFunction(job, false, choose);
  return `${hasSync ? "export var sync;" : ""}export default${source}`;
}
