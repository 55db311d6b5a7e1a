// Finds what differs from each version to the next, and checks that against the listed differences.

/** The name of the working tree among the versions. */
export const workingTree = "next";

const works = (facts) => facts.compiles === "yes" && facts.ends === "yes";
const isWording = ({ fact }) => fact.startsWith("wording of ");
const isVerdict = (fact) => /^(compiles|ends)/.test(fact);

/** Whether a program shows anything that could differ, besides whether it works. */
const observesSomething = (facts) =>
  Object.entries(facts).some(
    ([fact, text]) => !isVerdict(fact) && text !== "" && !(fact === "exit code" && text === "0"),
  );

/** Two refusals by the compiler are the same, whatever their words. */
function isSame(fact, a, b) {
  return fact.startsWith("compiles") ? (a === "yes") === (b === "yes") : a === b;
}

/** A program has no types where it does not compile, and no values where it does not end. */
function changesBetween(before, after) {
  return Object.keys(after)
    .filter((fact) => !isSame(fact, before[fact], after[fact]))
    .map((fact) => ({ fact, before: before[fact], after: after[fact] }));
}

const namesIn = ({ programs }) => (Array.isArray(programs) ? programs : Object.keys(programs));

/** Returns what is wrong with an entry of the list, if anything is. */
function mistakeIn(entry, versions) {
  if (!entry.reason) return "it has no reason";
  if (entry.is !== "correction" && entry.is !== "break")
    return 'its `is` must be "correction" or "break"';
  if (entry.in !== workingTree) return undefined;
  if (entry.is === "break") return "only a break that is already released may be listed";
  if (Array.isArray(entry.programs) && !versions.slice(0, -1).includes(entry.restores))
    return "it must name the release that it `restores`, or give each program's new facts";
  return undefined;
}

/**
 * Whether an entry covers a change. A release cannot change again, so its entry covers everything. The
 * working tree can, so its entry covers only the facts that it states or restores, and never a program
 * that stops compiling or ending.
 */
function covers(entry, { fact, before, after }, name, history) {
  if (entry.in !== workingTree) return true;
  if (isVerdict(fact) && before === "yes") return false;
  const expected = entry.restores ? history.get(entry.restores) : entry.programs[name];
  return after === expected[fact];
}

/**
 * Compares each program under neighbouring versions, from the first under which it works.
 * @param runs Each version, oldest first, with the facts of each program under it.
 * @param listed The accepted differences, as differences.js returns them.
 * @param isWanted Whether a program was meant to run. Any other may be listed and missing.
 */
export function compare(runs, listed, isWanted = () => true) {
  const versions = runs.map(({ version }) => version);
  const found = { firstVersions: new Map(), listed: [], reworded: [], failures: [] };
  const fail = (name, problem, step) => found.failures.push({ name, problem, ...step });
  const valid = listed.filter((entry) => mistakeIn(entry, versions) === undefined);

  function checkStep(step, history) {
    const { name, from, to } = step;
    const changes = step.changes.filter((change) => !isWording(change));
    if (changes.length === 0) {
      if (step.changes.length > 0) found.reworded.push(step);
      return;
    }
    const unlisted = new Set(changes);
    for (const entry of valid.filter((one) => one.in === to && namesIn(one).includes(name))) {
      const covered = changes.filter((change) => covers(entry, change, name, history));
      if (covered.length > 0) found.listed.push({ ...step, changes: covered, entry });
      for (const change of covered) unlisted.delete(change);
    }
    const problem = `differs from ${from} to ${to}, and that is not listed`;
    if (unlisted.size > 0) fail(name, problem, { ...step, changes: [...unlisted] });
  }

  function checkProgram(name) {
    const history = new Map(runs.map(({ version, facts }) => [version, facts[name]]));
    const first = versions.findIndex((version) => works(history.get(version)));
    if (first === -1) {
      const { compiles, ends } = history.get(versions.at(-1));
      return fail(name, `works under no version. Compiles: ${compiles}. Ends: ${ends}`);
    }
    found.firstVersions.set(name, versions[first]);
    // Facts carry over a version that lacks them. So a program that compiles again must have its old types.
    let known = history.get(versions[first]);
    if (!observesSomething(known)) fail(name, "observes nothing. Export a value or a type");
    for (let at = first + 1; at < versions.length; at++) {
      const [from, to] = [versions[at - 1], versions[at]];
      checkStep({ name, from, to, changes: changesBetween(known, history.get(to)) }, history);
      known = { ...known, ...history.get(to) };
    }
  }

  for (const name of Object.keys(runs[0].facts)) checkProgram(name);
  for (const entry of listed) {
    const mistake = mistakeIn(entry, versions);
    for (const name of namesIn(entry).filter(isWanted)) {
      if (mistake) fail(name, `is listed wrongly: ${mistake}`);
      else if (!found.listed.some((one) => one.entry === entry && one.name === name))
        fail(name, `is listed under ${entry.in}, but no such difference was found`);
    }
  }
  return found;
}
