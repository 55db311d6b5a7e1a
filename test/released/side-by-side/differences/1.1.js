// How 1.1 differs from 1.0.

export default [
  {
    is: "break",
    reason: "Some generic helpers and callbacks no longer compiled, or their declarations did not.",
    programs: [
      "generic-helpers/a file system of either form",
      "generic-helpers/a walk in either form",
      "matching/a stored match in a generic function",
      "optional-parameters/symlink, given to a Map's forEach",
    ],
  },
  {
    is: "break",
    reason: "Most functions had a length of 0.",
    programs: ["generic-helpers/a function's length"],
  },
  {
    is: "break",
    reason:
      "A rule that spreads the old error gets that error as its cause, so the system's error is one level deeper.",
    programs: ["matching/a rule that spreads the error"],
  },
  {
    is: "correction",
    reason: "The type left out errors that could occur, or accepted errors that had no case.",
    programs: [
      "any/options of any",
      "generic-helpers/a stored match",
      "optional-parameters/a rule of translate",
    ],
  },
  {
    is: "correction",
    reason: "A scope that returns any has a value of any. It was unknown.",
    programs: ["any/a body of scoped that returns any"],
  },
  {
    is: "correction",
    reason: "formatError and toError dropped the arrays in an error, and the errors in an array.",
    programs: [
      "printing/formatError of fields",
      "printing/formatError of a message and a list",
      "printing/formatError of issues",
      "printing/formatError of issues and a message",
      "printing/formatError of issues that the cause has too",
      "printing/formatError of issues that are strings",
      "printing/formatError of issues with paths as arrays",
      "printing/formatError of a field of errors",
      "printing/formatError of an array",
      "printing/formatError of an AggregateError",
      "printing/toError of an array",
    ],
  },
];
