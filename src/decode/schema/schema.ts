/** Runs a schema of any supported library on a value. */
import { isThenable } from "../../errors/classify.js";
import { fault } from "../../errors/fault.js";
import { badArgument } from "../../operation/arguments.js";
import { classifyCodecThrow } from "./depth.js";
import { decoderRefusal, isDecoderError } from "./io-ts-decoder-issues.js";
import { ioTsRefusal, isValidationList } from "./io-ts-issues.js";
import { Refusal } from "./issues.js";
import { type StandardIssue, standardRefusal } from "./standard-issues.js";

/** An io-ts codec that decodes to `T`. */
export interface Codec<T> {
  readonly _A: T;
  readonly decode: (input: unknown) => { readonly _tag: "Left" | "Right" };
}

/** What a Standard Schema's `validate` gives. */
export type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

/** A Standard Schema whose output is `T`: one from zod, valibot or arktype, for instance. */
export interface StandardSchema<T> {
  readonly "~standard": {
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
  };
}

/** Something that checks a value and gives a `T`: an io-ts codec or any Standard Schema. */
export type Schema<T> = Codec<T> | StandardSchema<T>;

/** What a schema gave for a value that it accepted. The box keeps a thenable from being awaited. */
export interface Accepted<T> {
  readonly value: T;
}

/** Runs a schema. It throws a fault for a value that is refused, and is async only if it must be. */
export type Check<T> = (value: unknown, line?: number) => Accepted<T> | Promise<Accepted<T>>;

type Decoded<T> = { _tag: "Right"; right: T } | { _tag: "Left"; left: unknown };

function refusalOf(left: unknown): Refusal {
  if (isValidationList(left)) return ioTsRefusal(left);
  if (isDecoderError(left)) return decoderRefusal(left);
  return new Refusal([() => ({ path: "", message: "refused by the codec" })]);
}

function checkByCodec<T>(codec: Codec<T>): Check<T> {
  return (value, line) => {
    let refusal: Refusal | undefined;
    try {
      // io-ts's `decode` gives an Either. Anything else has neither tag, and is refused below.
      const decoded = codec.decode(value) as Decoded<T> | undefined;
      if (decoded?._tag === "Right") return { value: decoded.right };
      if (decoded?._tag === "Left") refusal = refusalOf(decoded.left);
    } catch (thrown) {
      throw classifyCodecThrow(thrown, value, line);
    }
    if (refusal) throw refusal.toFault(line);
    throw fault(
      "EINVAL",
      "schema must be an io-ts codec or a Standard Schema, but its decode method gave no Either",
    );
  };
}

function checkByStandard<T>(schema: StandardSchema<T>): Check<T> {
  const accept = (result: StandardResult<T>, value: unknown, line?: number): Accepted<T> => {
    if (!result.issues) return result;
    throw standardRefusal(result.issues, value).toFault(line);
  };
  return (value, line) => {
    const blame = (thrown: unknown): never => {
      throw classifyCodecThrow(thrown, value, line);
    };
    let result: StandardResult<T> | Promise<StandardResult<T>>;
    try {
      result = schema["~standard"].validate(value);
    } catch (thrown) {
      return blame(thrown);
    }
    if (!isThenable(result)) return accept(result, value, line);
    return Promise.resolve(result).then((settled) => accept(settled, value, line), blame);
  };
}

/** The {@link Check} for a schema of either sort. */
export function checkFor<T>(schema: Schema<T>): Check<T> {
  // zod has a `decode` too, so the standard's own key decides.
  const loose = schema as Partial<Codec<T> & StandardSchema<T>> | null | undefined;
  if (typeof loose?.["~standard"]?.validate === "function") {
    return checkByStandard(schema as StandardSchema<T>);
  }
  if (typeof loose?.decode === "function") return checkByCodec(schema as Codec<T>);
  throw badArgument("schema", "an io-ts codec or a Standard Schema", schema);
}
