// What 1.1 broke in programs for 1.0, and cannot mend without breaking its own.
// docs/reference/upgrading-from-1.0.md tells users of each. These lists are closed: they apply to
// 1.0 alone, and nothing may be added.

/** A `FileSystem` that was written by hand for 1.0 lacks these. */
const addedMembers = ["findUp", "glob", "lock", "readAs", "updateJson"];

/** A table over 1.0's `Op` or `FaultOp` lacks these. */
const addedOps = [...addedMembers, "lock.close", "lock.verify"].map((op) => `"${op}"`).join(" | ");

/** What each of 1.0's unions gained. `New` is the present entry point. */
export const addedToUnions: Record<string, string> = {
  Op: addedOps,
  FaultOp: addedOps,
  Fault: `Extract<New.Fault, { op: ${addedOps} }>`,
};

/** One of 1.0's .d.ts files, with the added names. The record of 1.1 guards their types. */
export function withAddedNames(declarations: string) {
  const members = addedMembers.map((name) => `${name}: any;`).join(" ");
  return declarations
    .replace(/^export interface FileSystem<.*\{$/m, `$& ${members}`)
    .replace(/^export interface SweptFault \{\s+readonly op: FaultOp/m, `$& | ${addedOps}`);
}

/** The programs in uses.ts that compiled against 1.0, and not against 1.1. */
export const brokenUses = [
  ...["readJson", "readJsonLines", "writeJson"].map(
    (name) => `kindfs ${name}, wrapped by a generic function`,
  ),
  ...["fromNodeWritable", "fromWebWritable"].map(
    (name) => `kindfs ${name}, wrapped in its own type`,
  ),
  ...["kindfs", "kindfs/errors", "kindfs/fp-ts"].flatMap((entry) => [
    `${entry} translate, wrapped by a generic function`,
    `${entry} translator, wrapped by a generic function`,
    `${entry} translator, wrapped in its own type`,
  ]),
];
