// Fails a run of Vitest in which no test ran, or in which an argument picked no file. Vitest itself
// passes a run that skips every test, as it does when `-t` matches nothing.
import { relative } from "node:path";
import { parseCLI } from "vitest/node";
import { commandFor, explainUnmatched, picks } from "./test-files.js";

const pathOf = (module) => relative(".", module.moduleId).replaceAll("\\", "/");
const testsIn = (module, state) => [...module.children.allTests(state)];

/** Vitest's own summary counts the skipped tests, and this adds why they were skipped. */
function explainSkips(modules) {
  const counts = new Map();
  for (const module of modules) {
    for (const test of testsIn(module, "skipped")) {
      const { note } = test.result();
      if (!note) continue;
      const reason = note.includes("the built package")
        ? `${note}. Use: ${commandFor(pathOf(module))}`
        : note;
      counts.set(reason, (counts.get(reason) ?? 0) + 1);
    }
  }
  for (const [reason, count] of counts) console.error(`${count} skipped: ${reason}`);
}

function problemsWith(modules, { testNamePattern, watch }) {
  // A rerun in watch mode has only the files that an edit touched.
  const filters = watch ? [] : parseCLI(["vitest", ...process.argv.slice(2)]).filter;
  const unmatched = filters.filter((filter) => !modules.some((one) => picks(filter, pathOf(one))));
  if (unmatched.length > 0) return unmatched.map(explainUnmatched);
  if (modules.some((module) => !module.ok() || testsIn(module, "passed").length > 0)) return [];
  return testNamePattern
    ? [`No test ran: each was skipped, or has a name that does not match ${testNamePattern}.`]
    : ["No test ran."];
}

class EmptyRunReporter {
  onInit(vitest) {
    this.config = vitest.config;
  }

  onTestRunEnd(modules, _errors, reason) {
    if (reason === "interrupted") return;
    explainSkips(modules);
    for (const problem of problemsWith(modules, this.config)) {
      console.error(`FAILED: ${problem}`);
      process.exitCode = 1;
    }
  }
}

/** This is a plugin because `--reporter` replaces the reporters that a configuration lists. */
export const failEmptyRuns = {
  name: "kindfs-fail-empty-runs",
  // Vitest calls this once for each project.
  configureVitest({ vitest: { config } }) {
    if (!config.reporters.some((reporter) => reporter instanceof EmptyRunReporter))
      config.reporters.push(new EmptyRunReporter());
  },
};
