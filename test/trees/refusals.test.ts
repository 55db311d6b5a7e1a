// A volume that refuses an optional step, where a test must act partway. The rest is in test/faults.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { otherDevice } from "../support/devices.js";
import { forms } from "../support/forms.js";
import { needs } from "../support/needs.js";
import { failure, value } from "../support/results.js";
import { scratch, snapshot } from "../support/scratch.js";

describe.each(forms)("in $name", ({ faulty }) => {
  const withoutModes = faulty((call) => (/chmod|chown|copyFile/.test(call) ? "EPERM" : undefined));

  test("a move that cannot keep times still leaves a file that has changed", async () => {
    needs("a second device");
    const [from, to] = [scratch({ "d/same": "old", "d/changed": "old" }), scratch({}, otherDevice)];
    for (const name of ["d/same", "d/changed"]) fs.utimesSync(from.at(name), 1000, 1000);
    const files = faulty((call, [path]) => {
      if (call === "rename" && path.startsWith(to.dir))
        fs.writeFileSync(from.at("d/changed"), "new");
      return call === "utimes" ? "ENOSYS" : undefined;
    });
    const error = await failure(files.move(from.at("d"), to.at("d")));
    expect(error).toMatchObject({ kind: "Busy", path: from.at("d/changed"), replaced: true });
    expect(snapshot(from.at("d"))).toEqual({ changed: "file 644 new" });
  });

  test("a directory that cannot be made writable is tried as it is", async () => {
    needs("a second device");
    const [from, to] = [scratch({ d: "dir 555" }), scratch({ old: "dir 555" }, otherDevice)];
    await value(withoutModes.copyTree(from.at("d"), to.at("old"), { overwrite: true }));
    await value(withoutModes.move(from.at("d"), to.at("new")));
    expect(snapshot(from.dir)).toEqual({});
  });

  test("a group that is not the original's is not let in", async () => {
    needs("root", "a second device");
    const [from, to] = [scratch({ a: "file 660 a" }), scratch({ b: "file 660 old" }, otherDevice)];
    for (const path of [from.at("a"), to.at("b")]) fs.chownSync(path, 0, 1234);
    await value(withoutModes.move(from.at("a"), to.at("a")));
    await value(withoutModes.writeFileAtomic(to.at("b"), "b"));
    expect(snapshot(to.dir)).toEqual({ a: "file 600 a", b: "file 600 b" });
  });
});
