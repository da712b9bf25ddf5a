import type { Reporter } from 'vitest/node';

/** Vitest only counts what it skips. This names each test, and its name says what it needs. */
export const skipReporter: Reporter = {
  onTestRunEnd(modules) {
    for (const module of modules) {
      for (const test of module.children.allTests('skipped')) console.log(`skipped: ${test.fullName}`);
    }
  },
};
