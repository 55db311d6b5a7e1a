// The one list of checks. .ci/run, test:all and the jobs of the GitHub workflow are made from it.
import { nodeVersions } from "./node-binary.js";

/** What every change gets: the arguments of `npm`, by the name of the step. */
const everyChange = {
  lint: ["run", "lint"],
  test: ["test"],
  faults: ["run", "test:faults"],
  portable: ["run", "test:portable"],
  package: ["run", "lint:package"],
  docs: ["run", "docs"],
  releases: ["run", "test:releases"],
};

/** What a release needs as well. */
const beforeRelease = {
  // `npm test` runs the slowest of these on one compiler only.
  types: ["run", "test:types", "--", "--compiler=all"],
  ...Object.fromEntries(
    nodeVersions.map((version) => [`node-${version}`, ["run", "test:nodes", "--", version]]),
  ),
  windows: ["run", "test:windows"],
  install: ["run", "test:install"],
  runtimes: ["run", "test:runtimes"],
};

export const steps = new Map(Object.entries({ ...everyChange, ...beforeRelease }));

/** The names that stand for several steps. */
export const groups = new Map([
  ["ci", Object.keys(everyChange)],
  ["all", [...steps.keys()]],
]);
