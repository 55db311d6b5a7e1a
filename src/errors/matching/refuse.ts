/** A way to refuse a call with a message of our own. */

/**
 * The type of `this` for a function whose arguments have the given mistakes: `never` → `unknown`, which
 * accepts the call, and `"A is reserved"` → `"A is reserved"`, which no call has as its `this`. The
 * compiler then prints the messages and little else. For a refused argument it would print the whole
 * of that argument's type.
 */
export type Refuse<Messages> = NoInfer<[Messages] extends [never] ? unknown : Messages>;
