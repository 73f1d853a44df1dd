// Installs the dependencies on a fresh clone, so that `npm start` and `npm test` need no step before them.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync(new URL("../node_modules/tsdown", import.meta.url))) {
  const install = spawnSync("npm ci --include=dev --ignore-scripts", { stdio: ["ignore", 2, 2], shell: true });
  process.exitCode = install.status ?? 1;
}
