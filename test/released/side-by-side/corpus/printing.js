// formatError, findCause and toError on a program's own errors. Every message here is the program's
// own, so that rewording one of kindfs's changes no result.

const formatting = (error) => `export const text = k.formatError(${error});`;
const finding = (error, kind) => `export const found = k.findCause(${error}, "${kind}");`;

const issues = `[{ path: "name", message: "expected string" }, { path: "steps[0]", message: "expected object" }]`;
const notFound = `{ kind: "NotFound", op: "readText", path: "a", code: "ENOENT", message: "readText a: gone" }`;
const invalidShape = `{ kind: "InvalidShape", op: "readJson", path: "a", code: "E", message: "readJson a: name: expected string", issues: ${issues}, total: 2 }`;
const noUser = `{ kind: "NoUser", id: 7 }`;

export default {
  "formatError of a kind alone": formatting(`{ kind: "Empty" }`),
  "formatError of fields": formatting(`{ kind: "NoUser", id: 7, name: "ann", tags: ["a", "b"] }`),
  "formatError of a message": formatting(`{ kind: "NoUser", message: "There is no such user" }`),
  "formatError of a message and fields": formatting(
    `{ kind: "NoUser", message: "There is no such user", id: 7 }`,
  ),
  "formatError of a message and a list": formatting(
    `{ kind: "Cycle", message: "The steps form a cycle", steps: ["a", "b"] }`,
  ),
  "formatError of issues": formatting(`{ kind: "BadTask", issues: ${issues} }`),
  "formatError of issues and a message": formatting(
    `{ kind: "BadTask", message: "The task is bad", issues: ${issues} }`,
  ),
  "formatError of issues that the cause has too": formatting(
    `{ kind: "BadTask", issues: ${issues}, cause: ${invalidShape} }`,
  ),
  "formatError of issues that are strings": formatting(
    `{ kind: "BadTask", issues: ["no name", "no steps"] }`,
  ),
  "formatError of issues with paths as arrays": formatting(
    `{ kind: "BadTask", issues: [{ path: ["steps", 0], message: "expected object" }] }`,
  ),
  "formatError of a stored InvalidShape": formatting(invalidShape),
  "formatError of a stored NotFound": formatting(notFound),
  "formatError of a cause": formatting(`{ kind: "NoTask", cause: ${notFound} }`),
  "formatError of suppressed errors": formatting(`{ ...${notFound}, suppressed: [${noUser}] }`),
  "formatError of a field of errors": formatting(
    `{ kind: "Batch", failures: [${noUser}, ${notFound}] }`,
  ),
  "formatError of an array": formatting(`[${noUser}, ${notFound}]`),
  "formatError of an AggregateError": formatting(
    `new AggregateError([${noUser}, new RangeError("too big")], "all failed")`,
  ),
  "formatError of an Error": formatting(`new Error("request failed", { cause: ${notFound} })`),
  "formatError of an Error with fields": formatting(
    `Object.assign(new Error("request failed"), { kind: "Http", status: 502 })`,
  ),
  "formatError of other values": `export const texts = ["oops", 7, null, undefined].map((value) => k.formatError(value));`,
  "formatError of control characters": formatting(`{ kind: "BadName", message: "a\\u001b[2Jb" }`),
  "formatError of a circular cause": `
    const error: { kind: string; cause?: unknown } = { kind: "Loop" };
    error.cause = error;
    ${formatting("error")}`,

  "findCause of the error itself": finding(noUser, "NoUser"),
  "findCause down a chain": finding(
    `new Error("failed", { cause: { kind: "NoTask", cause: ${notFound} } })`,
    "NotFound",
  ),
  "findCause of a kind that is absent": finding(`{ kind: "NoTask", cause: ${notFound} }`, "Busy"),
  "findCause of two of a kind": finding(`{ kind: "NoUser", id: 1, cause: ${noUser} }`, "NoUser"),
  "findCause in an array": finding(`[${noUser}, ${notFound}]`, "NotFound"),
  "findCause in an array without the kind": finding(`[${noUser}]`, "NotFound"),
  "findCause in an array that is a cause": finding(
    `{ kind: "Batch", cause: [${noUser}, ${notFound}] }`,
    "NotFound",
  ),
  "findCause in an AggregateError": finding(
    `new AggregateError([${noUser}, ${notFound}])`,
    "NotFound",
  ),
  "findCause in an AggregateError with a cause": finding(
    `new AggregateError([{ kind: "NoUser", id: 1 }], "all", { cause: ${noUser} })`,
    "NoUser",
  ),
  "findCause in suppressed errors": finding(
    `{ ...${notFound}, suppressed: [${noUser}] }`,
    "NoUser",
  ),
  "findCause in a field of errors": finding(`{ kind: "Batch", errors: [${noUser}] }`, "NoUser"),
  "findCause of the user's own NotFound": finding(`{ kind: "NotFound", id: 7 }`, "NotFound"),
  "findCause after translating": `
    const read = await k.readText("missing").mapErr(k.translateSome({ NotFound: () => ({ kind: "NoTask" }) }));
    export const path = k.findCause(read._unsafeUnwrapErr(), "NotFound")?.path;`,
  "findCause after traverse has collected": `
    const read = await k.traverse(["dir", "missing"], (path) => k.readText(path), { collect: true });
    export const path = k.findCause(read._unsafeUnwrapErr(), "NotFound")?.path;`,

  "toError of fields": `export const error = k.toError(${noUser}); export const text = String(error);`,
  "toError of a cause": `export const error = k.toError({ kind: "NoTask", cause: ${notFound} });`,
  "toError of issues": `export const text = k.toError({ kind: "BadTask", issues: ${issues} }).message;`,
  "toError of an array": `export const error = k.toError([${noUser}]) instanceof AggregateError;`,
  "toError of an Error": `const error = new RangeError("big"); export const isSame = k.toError(error) === error;`,
};
