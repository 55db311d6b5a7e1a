import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { chosenCompilers } from "./scripts/compilers.js";
import { failEmptyRuns } from "./scripts/empty-vitest-run.js";
import { notFromSource, runsCompiler, testFiles } from "./scripts/test-files.js";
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

const builtProjects = () => [
  {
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
  // One needs strace, and the other the package registry.
  ...["faults", "install"].map((name) => ({
    ...built,
    name,
    include: [`test/${name}/*.test.ts`],
    globalSetup: name === "install" ? ["test/install/pack.ts"] : [],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  })),
];

/** For scripts/types.js, which writes the tsconfig. The tests in the first project run compilers themselves. */
const typeProjects = () => [
  { ...built, name: "types", include: testFiles().filter(runsCompiler) },
  ...chosenCompilers().map((compiler) => ({
    name: compiler,
    typecheck: {
      enabled: true,
      only: true,
      checker: resolve(`node_modules/${compiler}/bin/tsc`),
      include: ["test/types/*.test-d.ts"],
      tsconfig: process.env.KINDFS_TYPES_TSCONFIG,
    },
  })),
];

const fromSource = {
  ...shared,
  include: ["test/**/*.test.ts"],
  exclude: notFromSource.map((folder) => `test/${folder}/**`),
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

export default defineConfig(({ mode }) => {
  // Many tests only wait, so even two cores are worth two workers.
  const maxWorkers = Math.max(2, availableParallelism() - 1);
  if (mode === "source")
    return { plugins: [importFromSource, failEmptyRuns], test: { maxWorkers, ...fromSource } };
  const projects = mode === "types" ? typeProjects() : builtProjects();
  return {
    test: { maxWorkers, projects: projects.map((test) => ({ plugins: [failEmptyRuns], test })) },
  };
});
