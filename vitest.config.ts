import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    // The engine is slow to load afresh for each file. Tests restore what they change.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
