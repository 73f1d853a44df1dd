import type { DefineVerb } from "../verb.ts";

export const define: DefineVerb = () => {};
