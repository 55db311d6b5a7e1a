// The one list of checks. .ci/run, test:all and the jobs of the GitHub workflow are made from it.
import { nodeVersions } from "./node-binary.js";

/** What every change gets: the arguments of `npm run`, by the name of the step. */
const everyChange = {
  lint: ["lint"],
  test: ["test"],
  faults: ["test:faults"],
  package: ["lint:package"],
  docs: ["docs"],
  releases: ["test:releases"],
};

/** What a release needs as well. */
const beforeRelease = {
  ...Object.fromEntries(
    nodeVersions.map((version) => [`node-${version}`, ["test:nodes", "--", version]]),
  ),
  portable: ["test:portable"],
  windows: ["test:windows"],
  install: ["test:install"],
  runtimes: ["test:runtimes"],
};

export const steps = new Map(Object.entries({ ...everyChange, ...beforeRelease }));

/** The names that stand for several steps. */
export const groups = new Map([
  ["ci", Object.keys(everyChange)],
  ["all", [...steps.keys()]],
]);
