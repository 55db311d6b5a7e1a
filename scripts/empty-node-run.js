// A reporter that fails a run of `node --test` in which no test ran. Node itself passes one, as when
// --test-name-pattern matches nothing.

/** Node also reports a pass for a suite, for a skipped test, and for a file that ran no test. */
const ran = ({ name, skip, todo, details }) =>
  !skip && !todo && details.type !== "suite" && !name.endsWith(".test.js");

export default async function* failEmptyRun(events) {
  let isEmpty = true;
  for await (const { type, data } of events)
    if (type === "test:fail" || (type === "test:pass" && ran(data))) isEmpty = false;
  if (!isEmpty) return;
  process.exitCode = 1;
  yield "FAILED: No test ran: each was skipped, or has a name that does not match.\n";
}
