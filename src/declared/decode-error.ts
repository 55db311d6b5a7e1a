/** Reads a declared error from its stored format, which docs/reference/formats.md describes. */
import { err, ok, type Result } from "neverthrow";
import { fieldPath, mismatchMessage, Tally } from "../decode/schema/issues.js";
import { buildError } from "../errors/build.js";
import { isList } from "../errors/chain.js";
import { classify, field, isInstance, isThenable } from "../errors/classify.js";
import { CallerThrow, fault } from "../errors/fault.js";
import type { Issue } from "../errors/kinds.js";
import { printable } from "../errors/message.js";
import { type DeclaredField, type DeclaredKind, mapFields } from "./declared-kind.js";

/** What a field's schema makes of a value. It throws a fault if the schema does not accept it at once. */
export function decodeField({ check }: DeclaredField, value: unknown): unknown {
  const checked = check(value);
  if (!isThenable(checked)) return checked.value;
  // Nobody else will handle its rejection.
  void Promise.allSettled([checked]);
  // zod answers a throw in a transform by trying again asynchronously.
  throw fault("EINVAL", "the schema is asynchronous, or it threw; decode needs an answer at once");
}

/** Adds the issues of a field that was refused. A throw from the caller's own codec is thrown again. */
function addIssues(found: Tally<Issue>, name: string, thrown: unknown): void {
  if (isInstance(thrown, CallerThrow)) throw thrown.thrown;
  const { details, reason } = classify(thrown);
  const { issues = [{ path: "", message: reason }], total = 1 } = details;
  for (const { path, message } of issues) {
    const inner = path === "" || path.startsWith("[") ? path : `.${path}`;
    found.add(() => ({ path: fieldPath([name]) + inner, message }));
  }
  found.total += total - issues.length;
}

/** The error that a value stands for. It means nothing if any issue was added to `found`. */
function read(
  kinds: ReadonlyMap<unknown, DeclaredKind>,
  value: unknown,
  found: Tally<Issue>,
): object | void {
  const mismatch = (path: string, expected: string, actual: unknown): void =>
    found.add(() => ({ path, message: mismatchMessage(expected, actual) }));
  if (typeof value !== "object" || value === null || isList(value))
    return mismatch("", "an object", value);

  const kind = field(value, "kind");
  const declared = kinds.get(kind);
  if (declared === undefined) {
    const expected = [...kinds.keys()].map((known) => printable(JSON.stringify(known)));
    return mismatch("kind", expected.join(" or ") || "a declared kind", kind);
  }
  const message = field(value, "message");
  if (typeof message !== "string") mismatch("message", "string", message);
  const fields = mapFields(declared, (one) => {
    try {
      return decodeField(one, field(value, one.name));
    } catch (thrown) {
      return addIssues(found, one.name, thrown);
    }
  });
  // The sender may be anyone, so its message is not trusted to be fit for a terminal.
  if (typeof message === "string") return { kind, message: printable(message), ...fields };
}

/** The error that was encoded as `value`, or `InvalidShape`. Fields that are not declared are left out. */
export function decodeError(
  kinds: ReadonlyMap<unknown, DeclaredKind>,
  value: unknown,
): Result<unknown, unknown> {
  const found = new Tally<Issue>();
  const error = read(kinds, value, found);
  if (found.total === 0) return ok(error);
  const refusal = found.toRefusal((issue) => issue);
  return err(buildError({ op: "decode", row: () => ["InvalidShape"] }, refusal.toFault()));
}
