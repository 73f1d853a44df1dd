import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Generous, because these only catch hangs: speed is measured by `npm run bench`.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    reporters: ["default", "./test/support/forbid-skips-in-ci.ts"],
  },
});
