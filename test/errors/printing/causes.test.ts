import fs from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findCause, formatError, fromNodeError, readFile, toError, writeFile } from "kindfs";
import { systemError } from "../../support/faulty.js";
import { needs } from "../../support/needs.js";
import { failure, seeded } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

const thrownBy = async (work: () => unknown) => {
  try {
    await work();
  } catch (thrown) {
    return thrown;
  }
};

describe("cause chains", () => {
  const bottom = { kind: "NotFound", message: "readFile a: no such file or directory" };
  const top = { kind: "Gone", id: 7, name: "x", cause: new Error("foreign", { cause: bottom }) };

  test("findCause looks through foreign errors", () => {
    expect([findCause(top, "NotFound"), findCause(top, "Gone"), findCause(top, "Io")]).toEqual([
      bottom,
      top,
      undefined,
    ]);
  });

  test.each<[string, unknown]>([
    ["an array", [{ kind: "Other" }, top]],
    ["an AggregateError", new AggregateError([new Error(), top])],
    ["an array that is a cause", { kind: "Batch", cause: [[], [top]] }],
    ["an AggregateError that has a cause", new AggregateError([top], "", { cause: "other" })],
  ])("findCause searches %s", (_, error) => {
    expect(findCause(error, "NotFound")).toBe(bottom);
    expect(findCause(error, "Io")).toBeUndefined();
  });

  test("findCause searches what toError makes of an array", () => {
    expect(findCause(toError([{ kind: "Other" }, bottom]), "NotFound")).toMatchObject(bottom);
  });

  test("findCause prefers a cause to a listed error, and the first listed error to later ones", () => {
    const [first, second] = [{ kind: "NotFound" }, { kind: "NotFound" }];
    expect(findCause(new AggregateError([first], "", { cause: bottom }), "NotFound")).toBe(bottom);
    expect(findCause([{ cause: first }, second], "NotFound")).toBe(first);
  });

  test("findCause ends on a list that holds itself", () => {
    const list: unknown[] = [];
    list.push(list, list, bottom);
    expect(findCause(list, "NotFound")).toBe(bottom);
  });

  test("formatError gives a line for each link and each suppressed error", () => {
    expect(
      formatError({
        ...top,
        suppressed: [{ kind: "Io", message: "close a: failed", cause: "deep" }],
      }).split("\n"),
    ).toEqual([
      'Gone: id=7 name="x"',
      "  also Io: close a: failed",
      "    caused by deep",
      "  caused by Error: foreign",
      "  caused by NotFound: readFile a: no such file or directory",
    ]);
  });

  test("toError makes an Error of each link, with its fields", () => {
    const error = toError({ kind: "Gone", id: 7, cause: bottom });
    expect(error).toBeInstanceOf(Error);
    expect(error).toMatchObject({ name: "Gone", kind: "Gone", id: 7, message: "Gone: id=7" });
    expect(error.cause).toBeInstanceOf(Error);
    expect(findCause(error, "NotFound")?.message).toBe(bottom.message);
    expect(toError(error)).toBe(error);
  });

  test("cycles and endless chains end", () => {
    const loop: any = { kind: "A", cause: { kind: "B" } };
    loop.cause.cause = loop;
    loop.suppressed = [loop];
    const endless = () => ({
      kind: "C",
      get cause() {
        return endless();
      },
    });
    expect(formatError(loop)).toBe("A\n  caused by B");
    for (const error of [loop, endless()]) {
      expect(findCause(error, "Io")).toBeUndefined();
      expect(toError(error)).toBeInstanceOf(Error);
    }
  });

  test("no value makes them throw, or print a control character", () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const odd = fc.oneof(
      fc.anything({ withBigInt: true, withNullPrototype: true, stringUnit: "binary" }),
      fc.boolean().map((which) => [which ? proxy : Symbol("\x1b")]),
    );
    fc.assert(
      fc.property(odd, fc.string({ unit: "binary-ascii" }), (boxed, message) => {
        const thing = Array.isArray(boxed) ? boxed[0] : boxed;
        for (const error of [
          thing,
          { message, cause: thing, suppressed: thing, kind: "InvalidShape", issues: [thing] },
        ]) {
          expect(formatError(error).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
          expect(toError(error)).toBeInstanceOf(Error);
          expect(fromNodeError(error).message).not.toMatch(/\p{Cc}/u);
        }
      }),
      seeded(),
    );
  });
});

describe("an error", () => {
  test("is plain data that survives JSON and structuredClone", async () => {
    needs("POSIX error codes");
    const path = scratch().at("missing");
    const error = await failure(readFile(path));
    expect(error).toStrictEqual({
      kind: "NotFound",
      op: "readFile",
      path,
      code: "ENOENT",
      message: `readFile ${path}: no such file or directory`,
      cause: {
        name: "Error",
        message: "no such file or directory",
        code: "ENOENT",
        errno: -2,
        syscall: "open",
      },
    });
    expect(JSON.parse(JSON.stringify(error))).toStrictEqual(error);
    expect(structuredClone(error)).toStrictEqual(error);
    expect(formatError(error)).toBe(`NotFound: ${error.message}`);
  });

  test("has control characters escaped in its message and not in its path", async () => {
    needs("names that are not UTF-8");
    const { dir, at } = scratch();
    const error = await failure(readFile(at("a\n\x1b[2J\u2028\u202e\x85\udcff")));
    expect(error.path).toBe(at("a\n\x1b[2J\u2028\u202e\x85\udcff"));
    expect(error.message).toBe(
      `readFile ${dir}/a\\n\\x1b[2J\\u2028\\u202e\\u0085\\xff: no such file or directory`,
    );
  });

  test("does not hold the data that was refused", async () => {
    const error = await failure(writeFile(scratch().at("a"), { password: "hunter2" } as any));
    expect(error).toMatchObject({
      kind: "Io",
      code: "EINVAL",
      message: expect.stringContaining("must be a string or a Uint8Array"),
    });
    expect(JSON.stringify(error)).not.toContain("hunter2");
  });
});

describe("fromNodeError", () => {
  test("keeps the operation and both paths", async () => {
    const { at } = scratch();
    const error = fromNodeError(await thrownBy(() => fs.promises.rename(at("a"), at("b"))));
    expect(error).toMatchObject({
      kind: "NotFound",
      op: "rename",
      path: at("a"),
      dest: at("b"),
      code: "ENOENT",
    });
  });

  test.each([
    [
      "an errno that libuv cannot name",
      () => Promise.reject(systemError("EDQUOT", "write")),
      "NoSpace",
      "EDQUOT",
    ],
    ["a stale handle", () => Promise.reject(systemError("ESTALE", "read")), "Io", "ESTALE"],
    [
      "the system's own timeout",
      () => Promise.reject(systemError("ETIMEDOUT", "read")),
      "Io",
      "ETIMEDOUT",
    ],
    ["Node's own ERR_FS_ error", (dir) => fs.promises.rm(dir), "IsDirectory", "EISDIR"],
    ["a NUL in a path", () => fs.readFileSync("a\0b"), "InvalidPath", "ERR_INVALID_PATH"],
    ["a number that is no path", () => fs.statSync(1.5 as any), "InvalidPath", "ERR_INVALID_PATH"],
    [
      "an abort",
      (dir) => fs.promises.readFile(dir, { signal: AbortSignal.abort() }),
      "Aborted",
      "ABORT_ERR",
    ],
    [
      "a timeout",
      (dir) =>
        fs.promises.readFile(dir, {
          signal: AbortSignal.abort(new DOMException("", "TimeoutError")),
        }),
      "TimedOut",
      "TIMEOUT_ERR",
    ],
    ["a string that is too long", () => "a".repeat(2 ** 31), "TooLarge", "ERR_STRING_TOO_LONG"],
    ["anything else", () => Promise.reject(new Error("odd")), "Io", "UNKNOWN"],
  ])("classifies %s", async (_, work, kind, code) => {
    needs("POSIX error codes");
    const { dir } = scratch();
    expect(fromNodeError(await thrownBy(() => work(dir)))).toMatchObject({ kind, code });
  });

  test("drops the content that JSON.parse quotes", async () => {
    expect(
      JSON.stringify(fromNodeError(await thrownBy(() => JSON.parse("hunter2")))),
    ).not.toContain("hunter2");
  });
});
