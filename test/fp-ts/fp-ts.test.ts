import fs from "node:fs";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import * as t from "io-ts";
import { err, errAsync, ok, okAsync } from "neverthrow";
import { describe, expect, test } from "vitest";
import * as k from "kindfs";
import * as fp from "kindfs/fp-ts";
import * as os from "kindfs/os";
import { withFaults } from "kindfs/testing";
import stored from "../fixtures/errors-format-1.json" with { type: "json" };
import { failing } from "../support/faulty.js";
import { needs } from "../support/needs.js";
import { failure, value } from "../support/results.js";
import { fileWith, scratch } from "../support/scratch.js";

test("every asynchronous operation is there under the same name", () => {
  const functions = [
    "copy",
    "readAll",
    "readFull",
    "writeJsonLines",
    "bracket",
    "scoped",
    "traverse",
    "retry",
    "run",
    "startProcess",
    "readEnv",
  ];
  expect(Object.keys(fp)).toEqual(expect.arrayContaining([...Object.keys(k.host), ...functions]));
  expect(Object.keys(k)).toEqual(expect.arrayContaining(Object.keys(k.host)));
});

test("a task does nothing until it is run, and does it again each time", async () => {
  needs("sh");
  const path = scratch().at("a");
  const append = fp.appendFile(path, "1");
  expect(await fp.exists(path)()).toEqual(E.right(false));
  void (await append().then(append));
  expect([await fp.readJson(path, t.number)(), await value(fp.readLines(path).toArray())]).toEqual([
    E.right(11),
    ["11"],
  ]);
  expect(await fp.run("cat", [path])()).toMatchObject(E.right({ stdout: Buffer.from("11") }));
});

test("any file system has the face, and errors translate in a pipe", async () => {
  const face = fp.taskFileSystem(withFaults(k.host, [{ op: "stat", kind: "NotFound" }]));
  const task = pipe(
    face.stat("a"),
    TE.mapLeft(fp.translateSome({ NotFound: (e) => ({ kind: "Gone", path: e.path }) })),
  );
  expect(await task()).toMatchObject(
    E.left({ kind: "Gone", path: "a", cause: { kind: "NotFound" } }),
  );
  const { at } = scratch({ "a/b": "b" });
  void (await face.copyTree(at("a"), at("c"), { into: fp.host })());
  expect(fs.readFileSync(at("c/b"), "utf8")).toBe("b");
});

test("bracket, traverse and retry take tasks", async () => {
  const path = fileWith("a");
  expect(await fp.bracket(fp.open(path), (file) => fp.readAll(file))()).toEqual(
    E.right(Buffer.from("a")),
  );
  expect(await fp.traverse([1, 2], (n) => TE.left(n), { collect: true })()).toEqual(E.left([1, 2]));
  const flaky = fp.taskFileSystem(
    withFaults(k.host, [{ op: "readText", kind: "Exhausted", nth: 1 }]),
  );
  expect(await fp.retry(flaky.readText(path), { kinds: ["Exhausted"], backoff: 0 })()).toEqual(
    E.right("a"),
  );
});

test("the conversions go both ways", async () => {
  expect([ok(1), err(2)].map(fp.toEither)).toEqual([E.right(1), E.left(2)]);
  expect([E.right(1), E.left(2)].map(fp.fromEither)).toEqual([ok(1), err(2)]);
  expect([await fp.toTaskEither(okAsync(1))(), await fp.toTaskEither(() => errAsync(2))()]).toEqual(
    [E.right(1), E.left(2)],
  );
  expect([await fp.fromTaskEither(TE.right(1)), await fp.fromTaskEither(TE.left(2))]).toEqual([
    ok(1),
    err(2),
  ]);
});

describe("the codecs", () => {
  const codecs = {
    FsError: fp.FsErrorCodec,
    DecodeError: fp.DecodeErrorCodec,
    ProcessError: fp.ProcessErrorCodec,
    EnvError: fp.EnvErrorCodec,
  };

  test("bring real errors back whole after JSON or a message, each by its own codec alone", async () => {
    needs("/dev/full");
    const made = {
      FsError: [
        k.rename(scratch().at("a"), scratch().at("\udcff")),
        failing("close", "EIO").writeFile("/dev/full", "a"),
        k.writeJson("", NaN),
      ],
      DecodeError: [
        k.readText(fileWith(Buffer.of(0xff))),
        k.readJson(fileWith("{"), t.string),
        k.readJsonLines(fileWith("1"), t.string).toArray(),
      ],
      ProcessError: [os.run("false"), os.run("sh", ["-c", "kill $$"])],
      EnvError: [os.requireEnv("KINDFS_UNSET")],
    };
    const { port1, port2 } = new MessageChannel();
    for (const [family, outcomes] of Object.entries(made)) {
      for (const error of await Promise.all(outcomes.map(failure))) {
        port1.postMessage(error);
        for (const copy of [
          JSON.parse(JSON.stringify(error)),
          receiveMessageOnPort(port2)!.message,
        ])
          expect(codecs[family].decode(copy)).toStrictEqual(E.right(error));
        expect(Object.keys(codecs).filter((name) => codecs[name].is(error))).toEqual([family]);
      }
    }
    port1.close();
  });

  test("read the errors that were stored in format 1", () => {
    for (const [family, errors] of Object.entries(stored))
      expect(t.array(codecs[family]).decode(errors)).toStrictEqual(E.right(errors));
    expect(Object.values(stored).flat().length).toBeGreaterThan(25);
  });

  test("refuse an unknown kind and a missing field", () => {
    const [good] = stored.ProcessError;
    expect(
      [{ ...good, kind: "Lost" }, { ...good, exitCode: undefined }, null].map((bad) =>
        E.isLeft(fp.ProcessErrorCodec.decode(bad)),
      ),
    ).toEqual([true, true, true]);
  });
});
