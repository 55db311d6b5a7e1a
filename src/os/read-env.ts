/** Checks the environment with a schema, without showing any value. */
import type { ResultAsync } from "neverthrow";
import { Refusal } from "../decode/schema/issues.js";
import { checkFor, type Schema } from "../decode/schema/schema.js";
import { isInstance } from "../errors/classify.js";
import { Fault } from "../errors/fault.js";
import type { Issue, KindfsError } from "../errors/kinds.js";
import { printable } from "../errors/message.js";
import type { Row } from "../errors/rows.js";
import { attempt, Call } from "../operation/call.js";
import { environ } from "./env.js";
import { checkIgnoringCase } from "./windows/env-names.js";

/** How valibot, zod 3 and arktype end a message with what they were given. */
const echoedInput = /(?:[:,.]| but) received (?!undefined$).*$| \(was (?!missing\)$).*$/is;
/** A value this long is given away by any run of this many of its characters. */
const tellingLength = 8;

/** Whether text holds a word with no letter, digit or underscore on either side of it. */
function holdsWord(text: string, word: string): boolean {
  const pieces = text.split(word);
  return pieces.slice(1).some((after, at) => !/\w$/.test(pieces[at] ?? "") && !/^\w/.test(after));
}

/** Whether a message holds a short value as a word, or any part of a long one. */
function reveals(message: string, value: string): boolean {
  const text = message.toLowerCase();
  return [value, JSON.stringify(value).slice(1, -1), printable(value)].some((form) => {
    const secret = form.trim().toLowerCase();
    if (secret.length < tellingLength) return secret !== "" && holdsWord(text, secret);
    for (let at = 0; at + tellingLength <= text.length; at++)
      if (secret.includes(text.slice(at, at + tellingLength))) return true;
    return false;
  });
}

/** A schema's own message may quote what it refused, and in the environment that may be a secret. */
function withoutValues({ path, message }: Issue, env: Record<string, string>): Issue {
  const cut = message.replace(echoedInput, "");
  // The first name in the path is that of the variable, which on Windows may be in another case.
  const variable = /^\[?"?([^."[]*)/.exec(path)?.[1]?.toUpperCase();
  const leaks = Object.entries(env).some(([name, value]) =>
    path === "" || name.toUpperCase() === variable
      ? reveals(cut, value)
      : value.length >= tellingLength && cut.includes(value),
  );
  return { path, message: leaks ? "refused by the schema" : cut };
}

/**
 * Checks the whole environment, an object of strings, with an io-ts codec or a Standard Schema. The
 * error has an issue for every bad variable, and never a value: a message that would show one is cut.
 */
export function readEnv<T>(schema: Schema<T>): ResultAsync<T, KindfsError<Row<"readEnv">>> {
  return attempt(new Call("readEnv"), undefined, async () => {
    const env = environ();
    try {
      const checking =
        process.platform === "win32"
          ? checkIgnoringCase({ ...env }, schema)
          : checkFor(schema)({ ...env });
      return (await checking).value;
    } catch (thrown) {
      if (!isInstance(thrown, Fault) || thrown.details.issues === undefined) throw thrown;
      const { issues, total } = thrown.details;
      throw new Refusal(
        issues.map((issue) => () => withoutValues(issue, env)),
        total,
      ).toFault();
    }
  });
}
