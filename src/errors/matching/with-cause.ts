/** Makes the error that a rule was given the `cause` of the error that it returned. */
import { frozenCauses } from "../chain.js";
import { field, isError } from "../classify.js";
import { withFields } from "../details.js";

/** The cause that each instance got here. If a rule returns it again, that cause is another call's. */
const givenCauses = /* @__PURE__ */ new WeakMap<object, unknown>();

/** Whether `made` was spread from `original`, so that its `cause` was copied and not chosen. */
function isSpreadFrom(made: object, original: unknown): boolean {
  const copied = (key: string): boolean =>
    field(made, key) !== undefined && field(made, key) === field(original, key);
  if (!copied("cause")) return false;
  // `original` has a `cause`, so it is an object.
  const hasEveryField = Object.keys(original as object).every((key) => key in made);
  return hasEveryField || (copied("op") && copied("code"));
}

/** The instance and its prototypes, short of the one that every object has. */
function prototypeChainOf(instance: object): object[] {
  const next = Reflect.getPrototypeOf(instance);
  return next === null ? [] : [instance, ...prototypeChainOf(next)];
}

/**
 * A copy of an instance, of the same class, with another cause. Private fields cannot be copied, so
 * its methods and getters run on the instance.
 */
function copyWithCause(instance: object, cause: unknown): object {
  const members = new Map<PropertyKey, PropertyDescriptor>();
  for (const layer of prototypeChainOf(instance).reverse()) {
    for (const key of Reflect.ownKeys(layer)) {
      const member = Object.getOwnPropertyDescriptor(layer, key) ?? {};
      const value: unknown = member.value;
      if (!("value" in member)) member.get = (): unknown => Reflect.get(instance, key);
      else if (layer !== instance && key !== "constructor" && typeof value === "function")
        member.value = value.bind(instance) as unknown;
      else if (layer !== instance) {
        members.delete(key);
        continue;
      }
      members.set(key, { ...member, configurable: true });
    }
  }
  members.set("cause", { value: cause, enumerable: true, writable: true, configurable: true });
  // Loggers and structuredClone know an Error by more than its prototype.
  const copy = isError(instance) ? new Error() : {};
  Reflect.setPrototypeOf(copy, Reflect.getPrototypeOf(instance));
  for (const [key, member] of members) Object.defineProperty(copy, key, member);
  return copy;
}

/**
 * `made`, with `original` as its cause unless the rule chose another. Plain data is copied. An
 * instance is changed in place, unless it holds an earlier call's cause. A frozen one is never copied.
 */
export function withCause(made: unknown, original: unknown): unknown {
  if (made === original || typeof made !== "object" || made === null) return made;
  const cause = field(made, "cause");
  if (cause === original) return made;
  if (cause !== undefined && cause === givenCauses.get(made)) return copyWithCause(made, original);
  if (cause !== undefined && !isSpreadFrom(made, original)) return made;

  const amended = withFields(made, { cause: original });
  if (field(amended, "cause") === original) {
    if (amended === made) givenCauses.set(made, original);
  } else {
    // A frozen instance may be a constant that callers compare with. If so, no one cause is its own.
    frozenCauses.set(made, frozenCauses.has(made) ? undefined : original);
  }
  return amended;
}
