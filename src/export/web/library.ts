import { WASM } from "../machine/dialect.ts";
import { buildLibrary, LIBRARY_JAVASCRIPT, LIBRARY_LIMITS } from "../machine/library.ts";
import { distinct } from "../plan/usage.ts";
import { JavaScriptWriter } from "../script/to-javascript.ts";
import { namesIn } from "../script/tree.ts";
import { buildModule, type WasmModule } from "../script/wasm-module.ts";
import type { Chooser } from "../search.ts";
import { arrowFunction, chooseNames, withoutRemarks, withSharedNames } from "./javascript.ts";
import { scriptOf } from "./webassembly.ts";

const ENTRIES = ["$load", "trigger", "release", "render"];

export function libraryModule(choose: Chooser): WasmModule {
  const { routines, registers, patch, output, cells } = buildLibrary(WASM);
  return buildModule(
    {
      script: scriptOf(routines, registers),
      memoryBytes: 4 * cells,
      data: { address: 0, bytes: [] },
      exportedGlobals: { p: patch, s: output },
      exportedRoutines: ENTRIES,
    },
    choose,
  );
}

/** A module whose default export takes an encoded patch and returns `{ trigger, release, render }`. */
export function librarySource(choose: Chooser): string {
  const { routines: all, registers, output, cells } = buildLibrary(LIBRARY_JAVASCRIPT);
  const isProcedure = (name: string): boolean => name === "frame" || ENTRIES.includes(name);
  const routines = all.map((each) => (isProcedure(each.name) ? each : withSharedNames(each)));
  const trees = routines.flatMap(({ name, parameters, body }) => [name, ...parameters, withoutRemarks(body)]);
  const rename = chooseNames(trees, ["cells", "bytes"], choose);
  const writer = new JavaScriptWriter({ rename, prefersAnd: false });
  const names = routines.map(({ name }) => name);
  const variables = distinct(trees.flatMap(namesIn)).filter((name) => !names.includes(name));
  const declarations = [
    ...variables.map((name) => (name in registers ? `${rename(name)}=${registers[name]}` : rename(name))),
    `${rename("cells")}=new Float32Array(${cells})`,
    `${rename("bytes")}=index=>patch[index]`,
    ...routines.map((each) => {
      if (each.returns || !isProcedure(each.name)) return arrowFunction(each, writer);
      return `${rename(each.name)}=(${each.parameters.map(rename)})=>{${writer.statements(each.body).join("")}}`;
    }),
  ];
  const most = LIBRARY_LIMITS.frames;
  const render = [
    `frames=>{let samples=new Float32Array(frames*2),done=0;for(;done<frames;done+=${most})`,
    `${rename("render")}(frames-done),samples.set(${rename("cells")}.subarray(${output},${rename("$output")}),done*2);`,
    "return samples}",
  ].join("");
  return [
    `export default patch=>{var ${declarations.join()};`,
    `if(!${rename("$load")}())throw Error("the patch was encoded for another version of the library");`,
    `return{trigger:${rename("trigger")},release:${rename("release")},render:${render}}}`,
  ].join("");
}
