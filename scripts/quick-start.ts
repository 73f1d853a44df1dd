import { readFileSync } from "node:fs";
import type { Rolldown } from "tsdown";

const BUILTIN_IMPORT = /^import \{([^}]*)\} from ("node:[\w/]+");$/gm;

/** Commander loads this for subcommands that are programs of their own, which Timbrel has none of. */
const CHILD_PROCESS = "require('node:child_process')";
const LAZY_CHILD_PROCESS = `{ get spawn() { return ${CHILD_PROCESS}.spawn; } }`;

const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Spares a bundle for Node the work that loading it would cause for nothing. */
export function quickStart(): Rolldown.Plugin {
  const licence = readFileSync("node_modules/commander/LICENSE", "utf8");
  return {
    name: "quick-start",
    transform(code, id) {
      if (!/commander[\\/]lib[\\/]command\.js$/.test(id)) return undefined;
      return code.replace(CHILD_PROCESS, LAZY_CHILD_PROCESS);
    },
    renderChunk(code) {
      // An import of a built-in module evaluates all its getters, and those of node:fs load every kind of stream.
      return code.replace(
        BUILTIN_IMPORT,
        (_, names: string, from: string) =>
          `const {${names.replaceAll(" as ", ": ")}} = process.getBuiltinModule(${from});`,
      );
    },
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle)) {
        if (chunk.type !== "chunk") continue;
        // One letter beyond ASCII makes V8 decode the whole file, and keep it at two bytes a letter.
        chunk.code = chunk.code.replace(/[\u0080-\uffff]/g, escaped);
        const hasCommander = chunk.moduleIds.some((id) => /node_modules[\\/]commander[\\/]/.test(id));
        if (hasCommander) chunk.code += `\n/*! This file includes Commander.\n${licence}*/\n`;
      }
    },
  };
}
