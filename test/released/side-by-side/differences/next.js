// How the working tree differs from the last release. At a release, this file takes that version's name.

export default [
  {
    is: "correction",
    reason: "scoped passes its body only own, as its type says.",
    restores: "1.1",
    programs: [
      "optional-parameters/scoped",
      "optional-parameters/scoped, with a rest parameter",
      "optional-parameters/scoped, with a default path",
    ],
  },
  {
    is: "correction",
    reason: "A plain set in a glob pattern matches its own text anywhere in a name.",
    restores: "1.1",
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
    is: "correction",
    reason: "Where an error or its kind is any, the type has what each case or rule returns.",
    restores: "1.1",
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
    is: "correction",
    reason: "In a stored match, a case of the type any counts as present.",
    restores: "1.1",
    programs: [
      "any/a stored match with a case of any",
      "any/a stored match over a table of any",
      "any/a stored match over a Record of any",
      "matching/strict: a stored match with a case of any",
    ],
  },
  {
    is: "correction",
    reason: "The codecs keep a side of the program's own, as they keep any other field.",
    restores: "1.1",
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
    is: "correction",
    reason: "A function or a Left inside neverthrow's Ok is data.",
    restores: "1.1",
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
    is: "correction",
    reason:
      "Where an error or its kind is any, the type was unknown or lacked the recovered value.",
    programs: {
      "any/recover of fp-ts on an error of any": {
        "type of recovered": "Left<any> | Right<number | string>",
      },
      "any/recover of fp-ts on a kind of any": {
        "type of recovered": "Left<{ kind: any }> | Right<number | string>",
      },
      "any/translate on a kind of any": {
        "type of translated": 'Result<string, { kind: "Gone" } | { kind: any }>',
      },
      "any/translateSome on a kind of any": {
        "type of translated": 'Result<string, { kind: "Gone" } | { kind: any }>',
      },
      "any/forKinds on an error of any": { "type of status": "Result<string, number>" },
    },
  },
  {
    is: "correction",
    reason:
      "A route's name in brackets, followed by a wildcard, did not match the file of that name.",
    programs: {
      "globs/next: a parameter with a hyphen": {
        "value of paths": 'Ok(["pages/api/[user-id].ts"])',
      },
      "globs/next: a catch-all page": { "value of paths": 'Ok(["pages/[...slug].tsx"])' },
    },
  },
  {
    is: "correction",
    reason:
      "formatError showed the issues of a program's own error without their paths, and again under the cause.",
    programs: {
      "printing/formatError of issues": {
        "value of text": '"BadTask\\n  name: expected string\\n  steps[0]: expected object"',
      },
      "printing/formatError of issues and a message": {
        "value of text":
          '"BadTask: The task is bad\\n  name: expected string\\n  steps[0]: expected object"',
      },
      "printing/formatError of issues that the cause has too": {
        "value of text":
          '"BadTask\\n  caused by InvalidShape: readJson a: name: expected string\\n    steps[0]: expected object"',
      },
      "printing/formatError of issues with paths as arrays": {
        "value of text": '"BadTask\\n  steps[0]: expected object"',
      },
    },
  },
  {
    is: "correction",
    reason: "findCause did not search an array of errors or an AggregateError.",
    programs: {
      "printing/findCause in an array": {
        "value of found": '{ code: "ENOENT", kind: "NotFound", op: "readText", path: "a" }',
      },
      "printing/findCause in an array that is a cause": {
        "value of found": '{ code: "ENOENT", kind: "NotFound", op: "readText", path: "a" }',
      },
      "printing/findCause in an AggregateError": {
        "value of found": '{ code: "ENOENT", kind: "NotFound", op: "readText", path: "a" }',
      },
      "printing/findCause after traverse has collected": {
        "value of path": '"missing"',
      },
    },
  },
  {
    is: "correction",
    reason: "An update whose directory was moved inside the root was stored, but said NotFound.",
    programs: {
      "files/in a root, update a file whose directory is archived meanwhile": {
        "value of count": "Ok(1)",
      },
    },
  },
];
