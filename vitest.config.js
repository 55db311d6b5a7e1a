import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const shared = {
  // Tests import "kindfs", which is the built package, and Node loads it as it would for a user.
  server: { deps: { external: [/\/dist\//, /\/build\//] } },
  setupFiles: ["test/support/no-leaks.ts"],
  pool: "forks",
  testTimeout: 120_000,
  expect: { requireAssertions: true },
};

export default defineConfig({
  test: {
    // Many tests only wait, so even two cores are worth two workers.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      {
        test: {
          ...shared,
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: ["test/faults/**", "test/install/**"],
          typecheck: {
            enabled: true,
            include: ["test/types/*.test-d.ts"],
            tsconfig: "test/types/tsconfig.json",
          },
        },
      },
      // One needs strace, and the other the package registry.
      ...["faults", "install"].map((name) => ({
        test: {
          ...shared,
          name,
          include: [`test/${name}/*.test.ts`],
          globalSetup: name === "install" ? ["test/install/pack.ts"] : [],
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      })),
    ],
  },
});
