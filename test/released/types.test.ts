// What compiled against a release still compiles, to the same types.
import { afterAll, describe, expect, test } from "vitest";
import { brokenUses } from "./broken-by-1.1.js";
import { comparisonsWith } from "./comparisons.js";
import { releases } from "./frozen.js";
import { helpers } from "./helpers.js";
import { against, loadProject } from "./project.js";
import { usesOf } from "./uses.js";

const guarded = releases.map((release) => ({
  ...release,
  comparisons: comparisonsWith(release),
  uses: usesOf(release),
}));

const placed = (folder: string, modules: { name: string; code: string }[]) =>
  modules.map(({ name, code }) => [`${folder}/${name}`, code]);

const project = loadProject(
  Object.fromEntries(
    guarded.flatMap((release) => {
      const { version, comparisons, examples, typeTests, uses } = release;
      const asReleased = [...uses, ...helpers[version]].map(({ name, code }) => ({
        name,
        code: against(release, code),
      }));
      return [
        ...placed(`${version}/now`, [...comparisons, ...examples, ...typeTests, ...uses]),
        ...placed(`${version}/then`, asReleased),
      ];
    }),
  ),
);
afterAll(project.remove);

describe.each(guarded)("$version", ({ version, comparisons, examples, typeTests, uses }) => {
  const messages = (name: string) =>
    project.problems(`${version}/now/${name}`).map(({ message }) => message);

  test.each(comparisons)("$name has kept its type", ({ name }) => {
    const advice = `A program for ${version} would break, also by a new member: see Compatibility in CONTRIBUTING.md`;
    expect(messages(name), advice).toEqual([]);
  });

  test.each(uses)("$name compiles wherever it did", ({ name, useAt }) => {
    const problems = project.problems(`${version}/now/${name}`);
    const before = problems.length > 0 ? project.problems(`${version}/then/${name}`) : [];
    // A line that only lacked a declaration still compiled in a program that writes none.
    const failedBefore = ({ line, stage }) =>
      before.some((old) => old.line === line && (old.stage === stage || old.stage === "types"));
    const broken = problems
      .filter((problem) => !failedBefore(problem))
      .filter(({ line }) => !(version === "1.0" && brokenUses.includes(useAt(line))));
    expect(broken.map(({ line, message }) => `${useAt(line)}: ${message}`)).toEqual([]);
  });

  // helpers.test.ts compiles these against the built package.
  test.each(helpers[version])("the helper $name is a program for this release", ({ name }) => {
    expect(project.problems(`${version}/then/${name}`).map(({ message }) => message)).toEqual([]);
  });

  test.each(typeTests)("the type test $name compiles", ({ name }) => {
    expect(messages(name)).toEqual([]);
  });

  describe("the manual", () => {
    test.each(examples.filter(({ sort }) => sort !== "error"))("$name compiles", ({ name }) => {
      expect(messages(name)).toEqual([]);
    });

    test.each(examples.filter(({ sort }) => sort === "error"))("$name is refused", (example) => {
      expect(messages(example.name).join("\n")).toContain(example.shown.split(" ... ")[0].trim());
    });
  });
});
