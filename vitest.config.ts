import { defineConfig } from "vitest/config";
import { pageScripts } from "./scripts/page-script-plugin.ts";

/** The browsers keep every core busy, so a worker's background collecting and compiling is not free. */
const THRIFTY_NODE = [
  "--single-threaded-gc",
  "--min-semi-space-size=16",
  "--max-semi-space-size=64",
  "--initial-old-space-size=512",
  // Later versions lack the flag, and have a cheaper compiler for code that is only warm.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=1500000"] : []),
];

export default defineConfig({
  plugins: [pageScripts()],
  test: {
    // A browser test waits for about a third of its time.
    maxWorkers: 3,
    // Lets the files of a worker share its browsers and its modules.
    isolate: false,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["**/*.test.{ts,tsx}"],
          exclude: ["e2e/**", "dist/**", "**/node_modules/**"],
          testTimeout: 60_000,
          // Gives tests of weak collections `gc()`.
          execArgv: ["--expose-gc"],
        },
      },
      {
        extends: true,
        test: {
          name: "browser",
          include: ["e2e/**/*.test.ts"],
          globalSetup: "e2e/support/global-setup.ts",
          setupFiles: "e2e/support/worker-setup.ts",
          execArgv: THRIFTY_NODE,
          testTimeout: 180_000,
          hookTimeout: 180_000,
          expect: { poll: { timeout: 45_000, interval: 100 } },
        },
      },
    ],
  },
});
