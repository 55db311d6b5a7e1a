import fs from "node:fs";
import { memfs } from "memfs";
import { describe, expect, onTestFinished, test } from "vitest";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import * as sync from "kindfs/sync";
import { sweepFaults, useHost, withFaults } from "kindfs/testing";
import { failure, kindOf, value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

const memory = (files = {}) => k.fileSystem(memfs(files).fs);

function use(fileSystem) {
  const undo = useHost(fileSystem);
  onTestFinished(undo);
  return undo;
}

const forms = {
  kindfs: (op, ...args) => k[op](...args),
  "kindfs/sync": (op, ...args) => sync[op](...args),
  "kindfs/fp-ts": (op, ...args) => fp.fromTaskEither(fp[op](...args)),
};

describe.each(Object.entries(forms))("%s", (_, call) => {
  test("goes to memory until that is undone, and host stays on the disk", async () => {
    const { dir, at } = scratch({ a: "disk" });
    const files = memory({ [at("a")]: "memory" });
    const undo = use(files);
    await value(call("writeJson", at("b"), 1));
    expect(await value(call("readText", at("a")))).toBe("memory");
    expect(await value(k.host.readText(at("a")))).toBe("disk");
    undo();
    expect(await value(call("readText", at("a")))).toBe("disk");
    expect([fs.readdirSync(dir), await value(files.readText(at("b")))]).toEqual([["a"], "1\n"]);
  });

  test("meets the faults of withFaults over host, at every depth of wrapping", async () => {
    const { dir, at } = scratch();
    const inner = withFaults(k.host, [{ op: "writeJson", kind: "NoSpace", nth: 2 }]);
    use(withFaults(inner, [{ op: "writeJson", kind: "ReadOnly", path: /a$/ }]));
    expect(await kindOf(call("writeJson", at("a"), 1))).toBe("ReadOnly");
    await value(call("writeJson", at("b"), 1));
    expect(await failure(call("writeJson", at("c"), 1))).toMatchObject({
      ...{ kind: "NoSpace", op: "writeJson", path: at("c"), code: "ENOSPC", replaced: false },
    });
    expect(fs.readdirSync(dir)).toEqual(["b"]);
  });

  test("is confined by a root, and meets the faults that it was opened under", async () => {
    const { dir } = scratch({ a: "inside" });
    const root = await value(withFaults(k.host, [{ op: "stat", kind: "Io" }]).openRoot(dir));
    use(root);
    expect(await value(call("readText", "a"))).toBe("inside");
    expect((await failure(call("readText", "../a"))).code).toBe("ERR_OUTSIDE_ROOT");
    expect(await kindOf(call("stat", "a"))).toBe("Io");
    await value(root.close());
  });

  test.each([
    ["nothing", undefined],
    ["memfs itself", memfs().fs],
    ["a copy of host", { ...k.host }],
    ["the top-level functions", withFaults(k, [])],
  ])("fails, and writes nowhere, given %s", async (_, wrong) => {
    const { dir, at } = scratch();
    use(wrong);
    expect(await failure(call("writeFile", at("a"), ""))).toMatchObject({
      code: "EINVAL",
      message: expect.stringContaining("useHost must be a FileSystem that kindfs made"),
    });
    expect(fs.readdirSync(dir)).toEqual([]);
  });
});

test("the forms share one count of calls", async () => {
  use(withFaults(memory(), [{ op: "exists", kind: "Io", nth: 2 }]));
  const results = [await k.exists("/"), sync.exists("/"), await k.exists("/")];
  expect(results.map((one) => one.isOk())).toEqual([true, false, true]);
});

test("streams, iterables and handles are covered", async () => {
  const faults = [
    { op: "walk", kind: "Io", nth: 2 },
    { op: "write", kind: "NoSpace" },
  ] as const;
  use(withFaults(memory({ "/d/a": "1\n" }), faults));
  expect(await value(k.readLines("/d/a").toArray())).toEqual(["1"]);
  const walked = () => [...sync.walk("/d")].map((one) => (one.isOk() ? one.value.name : "failed"));
  expect([walked(), walked()]).toEqual([["a"], ["failed"]]);
  expect(await kindOf(k.bracket(k.create("/d/b"), (file) => file.write("a")))).toBe("NoSpace");
});

test("the latest wins, and each undoes only itself, in any order and any number of times", () => {
  const { at } = scratch({ a: "disk" });
  const read = () => sync.readText(at("a")).unwrapOr("none");
  const [first, second] = ["first", "second"].map((text) => use(memory({ [at("a")]: text })));
  {
    using third = useHost(memory());
    expect([read(), typeof third]).toEqual(["none", "function"]);
  }
  first();
  first();
  expect(read()).toBe("second");
  second();
  expect(read()).toBe("disk");
});

test("a trace still starts at the program's line", async () => {
  k.traceCalls(true);
  onTestFinished(() => k.traceCalls(false));
  use(withFaults(memory(), [{ op: "stat", kind: "Io" }]));
  for (const result of [k.stat("/"), sync.stat("/"), k.readText("/no")])
    expect(/ at .*/.exec(k.toError(await failure(result)).stack!)![0]).toContain("use-host.test");
});

describe("sweepFaults", () => {
  test("with useHost, sweeps the top-level functions of each form, and check meets no fault", async () => {
    const { dir, at } = scratch();
    const outcomes: string[] = [];
    const { faults } = await value(
      sweepFaults(
        () => memory({ [at("a")]: "data" }),
        () => k.copyFile(at("a"), at("b")).andThen(() => sync.remove(at("a"))),
        (outcome) => {
          outcomes.push(outcome.isOk() ? "ok" : `${outcome.error.op} ${outcome.error.kind}`);
          expect(sync.readText(at(outcome.isOk() ? "b" : "a")).unwrapOr("lost")).toBe("data");
        },
        { useHost: true },
      ),
    );
    expect(new Set(faults.map(({ op }) => op))).toEqual(new Set(["copyFile", "remove"]));
    expect(outcomes).toEqual(["ok", ...faults.map(({ op, kind }) => `${op} ${kind}`)]);
    expect(await value(k.readDir(dir))).toEqual([]);
  });

  test("undoes it after a throw from the workflow or from check", async () => {
    const { at } = scratch({ a: "disk" });
    const thrower = () => expect.fail("thrown");
    const options = { useHost: true };
    expect(await kindOf(sweepFaults(memory, thrower, String, options))).toBe("SweepFailed");
    await expect(sweepFaults(memory, () => k.stat("/"), thrower, options)).rejects.toThrow(
      "thrown",
    );
    expect(await value(k.readText(at("a")))).toBe("disk");
  });

  test("without it, the top-level functions stay on the disk", async () => {
    const { at } = scratch({ a: "disk" });
    const workflow = (files) =>
      files
        .exists("/")
        .orElse(() => k.exists("/"))
        .andThen(() => k.readText(at("a")));
    await value(sweepFaults(memory, workflow, (text: any) => expect(text.value).toBe("disk")));
  });
});
