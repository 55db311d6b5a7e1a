/** One table of rules for a whole program, to which each call can add. */
import { field } from "../classify.js";
import { isKindfsError } from "../details.js";
import { fsErrorKinds, type FsErrorKind, type Kind } from "../kinds.js";
import { printable, typeName } from "../message.js";
import type { MisspeltMessage, PolicyFor, TableArgument } from "./policy-types.js";
import type { Refuse } from "./refuse.js";
import { applyRule, keep, ruleFor } from "./translate.js";

/** The fields that each kind has besides the usual ones. An `FsError` has none. */
const extraFields: Readonly<Record<Exclude<Kind, FsErrorKind>, readonly string[]>> = {
  InvalidEncoding: ["offset", "line"],
  InvalidJson: ["line", "column"],
  InvalidShape: ["issues", "total"],
  Exited: ["exitCode", "stderr"],
  Killed: ["signal", "stderr"],
  MissingEnv: ["variable"],
};

/** The extra fields of one of kindfs's kinds, or `undefined` for any other value. */
function extraFieldsOf(kind: unknown): readonly string[] | undefined {
  if (fsErrorKinds.some((known) => known === kind)) return [];
  return Object.entries(extraFields).find(([known]) => known === kind)?.[1];
}

/** Whether an error is kindfs's. It goes by the fields, so that an error is still known after JSON. */
function isTranslatable(error: unknown): boolean {
  if (!isKindfsError(error) || typeof field(error, "path") !== "string") return false;
  const extra = extraFieldsOf(field(error, "kind"));
  return extra?.every((name) => field(error, name) !== undefined) ?? false;
}

/** Throws for a table that the compiler would have refused. A class's other fields are its own business. */
function checkRules(rules: unknown): asserts rules is object {
  if (field(rules, "kind") !== undefined)
    throw new TypeError("a policy must be called, as in policy({})", { cause: rules });
  if (typeof rules !== "object" || rules === null)
    throw new TypeError(
      `a policy needs an object of rules, such as {}, but got ${typeName(rules)}`,
    );
  const isLiteral = Object.getPrototypeOf(rules) === Object.prototype;
  for (const [kind, rule] of Object.entries(rules)) {
    if (extraFieldsOf(kind) === undefined) {
      if (isLiteral) throw new TypeError(`${printable(kind)} is not one of kindfs's kinds`);
    } else if (typeof rule !== "function" && rule !== keep) {
      throw new TypeError(`the rule for ${kind} must be a function or keep, not ${typeName(rule)}`);
    }
  }
}

/**
 * Says once what kindfs's kinds mean to a program. Each rule is {@link keep}, or a function that
 * returns any object, which gets the old error as its `cause`. At each call, write
 * `.mapErr(policy(special))`, where `special` has the rules for that call alone and may be `{}`.
 *
 * Only kindfs's errors are translated. Any other passes through, and stays in the type.
 */
export function definePolicy<Table, Keys extends PropertyKey = never>(
  this: Refuse<MisspeltMessage<Keys>>,
  rules: TableArgument<Table, Keys>,
): PolicyFor<Table, Keys>;
export function definePolicy(rules: unknown): unknown {
  checkRules(rules);
  return (special: unknown) => {
    checkRules(special);
    return (error: unknown) =>
      isTranslatable(error)
        ? applyRule(ruleFor(special, error) ?? ruleFor(rules, error), error)
        : error;
  };
}
