/** The io-ts codec for a program's own errors. */
import * as t from "io-ts";
import type { Result } from "neverthrow";
import type { InvalidShape } from "../errors/kinds.js";

/**
 * Makes an io-ts codec from what `defineErrors` returned, so that the errors can be a part of a larger
 * message or file. It uses the declaration's own `is`, `decode` and `encode`.
 */
export function errorCodec<E, Encoded>(errors: {
  readonly is: (value: unknown) => value is E;
  readonly decode: (value: unknown) => Result<E, InvalidShape>;
  readonly encode: (error: E) => Encoded;
}): t.Type<E, Encoded> {
  const validate: t.Validate<unknown, E> = (value, context) =>
    errors.decode(value).match(t.success, ({ issues }) =>
      t.failures(
        issues.map(({ path, message }) => ({
          value,
          context,
          message: path === "" ? message : `${path}: ${message}`,
        })),
      ),
    );
  return new t.Type("DeclaredError", errors.is, validate, errors.encode);
}
