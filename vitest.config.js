import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { importFromSource } from "./test/support/from-source.js";

const shared = {
  setupFiles: ["test/support/no-leaks.ts"],
  pool: "forks",
  testTimeout: 120_000,
  // Removing a large scratch folder on a busy machine takes longer than the default allows.
  hookTimeout: 120_000,
  expect: { requireAssertions: true },
};

// Tests import "kindfs", which is the built package, and Node loads it as it would for a user.
const built = { ...shared, server: { deps: { external: [/\/dist\//, /\/build\//] } } };

/** These only run a compiler or ESLint. `test:nodes` leaves them to `npm test`, since no Node changes their result. */
const compilerTests = [
  "test/errors/matching/compile-errors.test.ts",
  "test/eslint/{manual,rules}.test.ts",
  "test/package/declarations.test.ts",
  "test/released/{helpers,types}.test.ts",
];

const builtProjects = [
  {
    test: {
      ...built,
      name: "main",
      include: ["test/**/*.test.ts"],
      exclude: [
        "test/faults/**",
        "test/install/**",
        ...(process.env.KINDFS_OTHER_NODE ? compilerTests : []),
      ],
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
      ...built,
      name,
      include: [`test/${name}/*.test.ts`],
      globalSetup: name === "install" ? ["test/install/pack.ts"] : [],
      testTimeout: 600_000,
      hookTimeout: 600_000,
    },
  })),
];

/** The folders of test/ that cannot run against src/, each with the script that runs it. */
const notFromSource = {
  package: "test",
  released: "test",
  types: "test",
  faults: "test:faults",
  install: "test:install",
  portable: "test:portable",
};

function fromSource() {
  for (const [folder, script] of Object.entries(notFromSource)) {
    if (process.argv.some((arg) => arg.replaceAll("\\", "/").includes(`test/${folder}`)))
      throw new Error(`test/${folder} tests the built package. Use: npm run ${script}`);
  }
  return {
    ...shared,
    include: ["test/**/*.test.ts"],
    exclude: Object.keys(notFromSource).map((folder) => `test/${folder}/**`),
    globalSetup: ["test/support/from-source.js"],
    // Vitest cannot see what a child process imports.
    forceRerunTriggers: ["**/src/**"],
    coverage: {
      include: ["src/**"],
      reporter: ["text", "html", "json"],
      reportsDirectory: "build/coverage",
      reportOnFailure: true,
    },
  };
}

/** Vitest's own summary counts the skipped tests, and this adds why they were skipped. */
const skipReasons = {
  onTestRunEnd(modules) {
    const counts = new Map();
    for (const test of modules.flatMap((module) => [...module.children.allTests("skipped")])) {
      const { note } = test.result();
      if (note) counts.set(note, (counts.get(note) ?? 0) + 1);
    }
    for (const [note, count] of counts) console.log(`${count} skipped: ${note}`);
  },
};

export default defineConfig(({ mode }) => ({
  plugins: mode === "source" ? [importFromSource] : [],
  test: {
    // Many tests only wait, so even two cores are worth two workers.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    reporters: ["default", skipReasons],
    ...(mode === "source" ? fromSource() : { projects: builtProjects }),
  },
}));
