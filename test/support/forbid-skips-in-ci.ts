import type { Reporter, TestModule } from "vitest/node";

/** CI has everything that a test can need, so a skip there hides a failure. */
export default class ForbidSkipsInCi implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    if (!process.env.TIMBREL_FORBID_SKIPS) return;
    for (const test of modules.flatMap((module) => [...module.children.allTests("skipped")])) {
      console.error(`Skipped, which CI forbids: ${test.fullName}`);
      process.exitCode = 1;
    }
  }
}
