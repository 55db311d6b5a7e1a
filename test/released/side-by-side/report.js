// Writes the outcome of a comparison for a person. The failures come last, where a log ends.
import { workingTree } from "./compare.js";

/** How much is shown of the text that two long facts start with. */
const contextLength = 40;
const maxShownLength = 300;

function formatChange({ fact, before = "", after }) {
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const isLong = Math.max(before.length, after.length) > maxShownLength;
  const start = isLong ? Math.max(0, same - contextLength) : 0;
  const excerpt = (text) =>
    (start > 0 ? "..." : "") +
    (text.slice(start, start + maxShownLength) || "(none)") +
    (text.length > start + maxShownLength ? "..." : "");
  return [`    ${fact}`, `      - ${excerpt(before)}`, `      + ${excerpt(after)}`];
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

const byVersion = (steps) =>
  steps.toSorted((a, b) => a.to.localeCompare(b.to, "en", { numeric: true }));

function formatSections(steps, headingOf) {
  return groupBy(
    byVersion(steps),
    (step) => `${step.from} -> ${step.to}, ${headingOf(step)}`,
  ).flatMap(([heading, group]) => [
    heading,
    ...group.flatMap(({ name, changes }) => [`  ${name}`, ...changes.flatMap(formatChange)]),
    "",
  ]);
}

function formatFailure({ name, problem, to, changes = [] }) {
  const lines = [`FAILED ${name} ${problem}`, ...changes.flatMap(formatChange)];
  if (to === workingTree) {
    const facts = Object.fromEntries(changes.map(({ fact, after }) => [fact, after]));
    lines.push(
      "    If that corrects a wrong result, list it in differences/next.js with these `programs`:",
    );
    lines.push(`      ${JSON.stringify({ [name]: facts })}`);
  }
  return [...lines, ""];
}

/** A line for each pair of versions, with how many programs differ in each way. */
function formatCounts({ listed, reworded, failures }) {
  const all = [
    ...listed.map((step) => ({ ...step, sort: `by a ${step.entry.is}` })),
    ...reworded.map((step) => ({ ...step, sort: "in wording alone" })),
    ...failures.filter(({ to }) => to).map((step) => ({ ...step, sort: "unlisted" })),
  ];
  return groupBy(byVersion(all), ({ from, to }) => `${from} -> ${to}`).map(([pair, steps]) => {
    const counts = groupBy(steps, ({ sort }) => sort).map(
      ([sort, group]) => `${new Set(group.map(({ name }) => name)).size} ${sort}`,
    );
    return `${pair}, programs that differ: ${counts.join(", ")}`;
  });
}

export function formatReport(comparison) {
  const { firstVersions, listed, reworded, failures } = comparison;
  const starts = groupBy(firstVersions.values(), String)
    .sort()
    .map(([version, all]) => `${all.length} from ${version}`);
  return [
    ...formatSections(reworded, () => "reworded. No release promises the wording of a message."),
    ...formatSections(listed, ({ entry }) => `a ${entry.is}. ${entry.reason}`),
    ...failures.flatMap(formatFailure),
    `${firstVersions.size} programs work: ${starts.join(", ")}`,
    ...formatCounts(comparison),
    `Failures: ${failures.length}`,
  ].join("\n");
}
