// How 1.2 differs from 1.1. docs/upgrading.md tells users of each break.

export default [
  {
    is: "break",
    reason: "scoped passed its body a second argument, which its type did not show.",
    programs: [
      "optional-parameters/scoped",
      "optional-parameters/scoped, with a rest parameter",
      "optional-parameters/scoped, with a default path",
    ],
  },
  {
    is: "break",
    reason: "The scoped of kindfs/fp-ts passes step to its body, and its own takes a task.",
    programs: [
      "optional-parameters/scoped of fp-ts",
      "wrappers/scoped of fp-ts",
      "wrappers/scoped of fp-ts, built from that of kindfs",
      "generic-helpers/the parameters of fp-ts's scoped",
    ],
  },
  {
    is: "break",
    reason: "A callback may return more types, which a wrapper that calls it does not expect.",
    programs: [
      "wrappers/writeFileAtomic",
      "wrappers/writeFileAtomic of fp-ts",
      "wrappers/writeFileAtomic in a FileSystem",
      "wrappers/runMain",
      "wrappers/bracket of fp-ts",
    ],
  },
  {
    is: "break",
    reason: "A set in a glob pattern matched its own text only in a name without wildcards.",
    programs: [
      "globs/next: a dynamic page with any extension",
      "globs/next: a dynamic page, ignored",
      "globs/next: a dynamic page, negated",
      "globs/next: a dynamic page with a group",
      "globs/next: a parameter after a star",
      "globs/sveltekit: a parameter and a star",
      "globs/logrotate: one number",
      "globs/downloads: a number in brackets",
      "globs/in sync, a dynamic page",
    ],
  },
  {
    is: "break",
    reason:
      "As in bash, a negated group can match no characters, so a star after it matches what was excluded.",
    programs: [
      "globs/sass: no partials, by a negated group",
      "globs/clean: a negated group before a star",
      "globs/before a removal",
    ],
  },
  {
    is: "break",
    reason:
      "Where an error or its kind is any, what a case or rule returns dropped out of the type.",
    programs: [
      "any/match on an error of any",
      "any/match in mapErr on an error of any",
      "any/match on an error of any, used as a number",
      "any/recover on an error of any",
      "any/recover on an error of any, by a read",
      "any/match on a kind of any",
      "any/match in mapErr on a kind of any",
      "any/matchSome on a kind of any",
      "any/recover on a kind of any",
      "any/translateSome with a default on a kind of any",
    ],
  },
  {
    is: "break",
    reason: "In a stored match, a case of the type any counted as missing.",
    programs: [
      "any/a stored match with a case of any",
      "any/a stored match over a table of any",
      "any/a stored match over a Record of any",
      "matching/strict: a stored match with a case of any",
    ],
  },
  {
    is: "break",
    reason: "In a stored match, an optional case counts as missing.",
    programs: ["matching/a stored match over a Partial table"],
  },
  {
    is: "break",
    reason: "The codecs refused a stored error that has a side of the program's own.",
    programs: [
      "stored-errors/the user's side",
      "stored-errors/the user's side, as a number",
      "stored-errors/the user's side, as null",
      "stored-errors/the user's side on a decode error",
      "stored-errors/the user's side on a process error",
      "stored-errors/the user's side on a missing variable",
      "stored-errors/the user's side, in a codec of its own",
    ],
  },
  {
    is: "break",
    reason:
      "Errors and faults have a new field, side, which clashes with a program's own of that name.",
    programs: [
      "stored-errors/an interface with a side of its own",
      "stored-errors/an intersection with a side of its own",
      "stored-errors/a spread that adds a side",
      "stored-errors/a side that is set before the spread",
      "testing/a fault with a side of its own",
    ],
  },
  {
    is: "break",
    reason:
      "The new field, side, shows wherever a program lists or compares all the fields of an error.",
    programs: [
      "files/move onto a file",
      "stored-errors/a copy",
      "stored-errors/a rename",
      "matching/a rule that spreads the error",
      "generic-helpers/a table of every field of an error",
    ],
  },
  {
    is: "break",
    reason: "A function or a Left inside neverthrow's Ok was refused with EINVAL.",
    programs: [
      "callback-results/writeFileAtomic: an Ok that holds a function",
      "callback-results/writeFileAtomic: an Ok that holds a Left",
      "callback-results/writeFileAtomic: an Ok that holds a task",
      "callback-results/writeFileAtomic: a promise of an Ok that holds a function",
      "callback-results/writeFileAtomic of fp-ts: an Ok that holds a function",
      "callback-results/updateJson: an Ok that holds a Left, under t.unknown",
      "callback-results/updateJson of sync: an Ok that holds a Left",
    ],
  },
  {
    is: "break",
    reason: "An Either that a callback returns as data is taken for its outcome.",
    programs: [
      "callback-results/updateJson: a Right, under t.unknown",
      "callback-results/updateJson: a Left, under t.unknown",
      "folds/reduce to an Either that starts as false",
      "folds/forEach that assigns an Either",
    ],
  },
  {
    is: "break",
    reason:
      "Where updateJson's file holds an Either, the compiler infers the wrong type for a bare E.left.",
    programs: [
      "callback-results/updateJson: a Left, under a schema for Eithers",
      "callback-results/updateJson: a Left, under a schema for Eithers or null",
    ],
  },
  {
    is: "break",
    reason:
      "The recover of kindfs/fp-ts is another function than that of kindfs/errors, so their star exports collide.",
    programs: ["star-exports/errors and fp-ts"],
  },
  {
    is: "break",
    reason:
      "A new export collides with a program's own under export *. This is the promise's one limit.",
    programs: [
      "star-exports/kindfs and the user's forKinds",
      "star-exports/fp-ts and the user's toArray",
      "star-exports/kindfs and the user's Thenable",
    ],
  },

  {
    is: "correction",
    reason: "A failure that a callback returned as a Left passed for success.",
    programs: [
      "callback-results/readAs: a parser that returns a Left",
      "folds/forEach that returns a Left",
      "folds/forEach that runs a task",
    ],
  },
  {
    is: "correction",
    reason:
      "A task that was returned to forEach never ran, and a promise from filter always passed for true.",
    programs: ["folds/forEach that returns a task", "folds/filter with an async test"],
  },
  {
    is: "correction",
    reason:
      "Groups and named classes matched other names than the manual said, and than bash does.",
    programs: [
      "globs/rollup: everything but the index",
      "globs/lint-staged: a dot file in a group",
      "globs/a named class",
      "globs/an unknown class",
    ],
  },
  {
    is: "correction",
    reason: "ignore went by how a path was spelled, and not by where the entry is.",
    programs: [
      "globs/ignore through a parent directory",
      "globs/ignore that names a directory above cwd",
    ],
  },
  {
    is: "correction",
    reason: "A route's name in brackets was refused for a range that runs backwards.",
    programs: ["globs/next: a parameter with a hyphen", "globs/next: an optional catch-all"],
  },
  {
    is: "correction",
    reason: "The declaration of matchSome's result named a type that users cannot import.",
    programs: [
      "any/matchSome on an error of any",
      "any/matchSome on a kind of string",
      "any/matchSome on a union with Error",
      "matching/match on a template kind",
      "matching/matchSome with the error first",
      "matching/strict: an error of any",
    ],
  },
  {
    is: "correction",
    reason: "Programs for 1.0 that 1.1 broke work again.",
    programs: [
      "generic-helpers/hasKind",
      "generic-helpers/a file system of either form",
      "generic-helpers/a walk in either form",
      "generic-helpers/a function's length",
      "matching/a stored match in a generic function",
      "optional-parameters/symlink, given to a Map's forEach",
    ],
  },
];
