import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Rolldown } from "tsdown";

const IMPORT = /^import \{([^}]*)\} from .*;$/gm;
const EXPORT = /^export \{([^}]*)\};$/m;

/** The names that an import or export list binds in its own module: `at` is 0 for an export, and -1 for an import. */
const localNames = (list: string, at: number): string[] =>
  list.split(",").map((entry) => entry.trim().split(" as ").at(at)!);

/** Node 20 takes cached code only for a script, so the module's body becomes a function in one, behind a small module. */
function splitModule(code: string, stem: string): { module: string; script: string } {
  const imports = [...code.matchAll(IMPORT)];
  const exports = EXPORT.exec(code)!;
  const imported = imports.flatMap(([, list]) => localNames(list!, -1));
  const exported = [...new Set(localNames(exports[1]!, 0))];
  const body = code
    .replace(IMPORT, "")
    .replace(EXPORT, "")
    .replaceAll("import.meta.", "importMeta.")
    .replaceAll('import("./', 'importModule("./');
  const module = `${imports.map(([line]) => line).join("\n")}
function loadScript() {
  const fs = process.getBuiltinModule("node:fs");
  const [source, cache] = ["./${stem}.cjs", "./${stem}.cache"].map((name) => new URL(name, import.meta.url));
  const options = { filename: source.href, cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined };
  return new (process.getBuiltinModule("node:vm").Script)(fs.readFileSync(source, "utf8"), options);
}
export const cachedScript = loadScript();
const [${exported}] = cachedScript.runInThisContext()(import.meta, (path) => import(path), ${imported});
${exports[0]}
`;
  return {
    module,
    script: `(function (importMeta, importModule, ${imported}) {"use strict";${body}\nreturn [${exported}];\n})`,
  };
}

/** V8 compiles a function on its first call, so the cache is taken after a render. */
function writeCache(folder: string, stem: string): void {
  const url = (name: string): string => JSON.stringify(pathToFileURL(join(folder, name)).href);
  const program = `
    import { writeFileSync } from "node:fs";
    import { cachedScript } from ${url(`${stem}.js`)};
    process.argv = ["node", "timbrel", "render", "examples/demo.yml", "--to", "1", "-o", "-", "-q"];
    await import(${url("cli.js")});
    writeFileSync(new URL(${url(`${stem}.cache`)}), cachedScript.createCachedData());`;
  execFileSync(process.execPath, ["--input-type=module"], { input: program });
}

/** Gives the command's main chunk a cache of V8's bytecode. Another version of V8 ignores it, and compiles as usual. */
export function codeCache(chunkName: string): Rolldown.Plugin {
  let stem = "";
  return {
    name: "code-cache",
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle)) {
        if (chunk.type !== "chunk" || chunk.name !== chunkName) continue;
        stem = chunk.fileName.replace(/\.js$/, "");
        const { module, script } = splitModule(chunk.code, stem);
        chunk.code = module;
        this.emitFile({ type: "asset", fileName: `${stem}.cjs`, source: script });
      }
    },
    writeBundle: ({ dir }) => writeCache(dir!, stem),
  };
}
