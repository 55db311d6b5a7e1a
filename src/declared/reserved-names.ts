/** The names that a declaration cannot use, besides those that every object inherits. */

/** The functions that stand beside the constructors. With `then`, `await` would call a constructor. */
export const reservedKinds = ["encode", "decode", "is", "then"] as const;

/** The fields that kindfs itself gives an error. */
export const reservedFields = ["kind", "message", "cause", "suppressed"] as const;
