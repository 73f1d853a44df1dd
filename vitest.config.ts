import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The default leaves a core idle, and many tests wait on a child process or a sound.
    maxWorkers: Math.min(availableParallelism(), 8),
    // Generous, because these only catch hangs: speed is measured by `npm run bench`.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    reporters: ["default", "./test/support/forbid-skips-in-ci.ts"],
  },
});
