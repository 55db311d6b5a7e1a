// Errors, their conversions to and from fp-ts, and the testing kit.
import assert from "node:assert/strict";
import fs from "node:fs";
import * as t from "io-ts";
import { ok } from "neverthrow";
import { fails, gives, value } from "../support/checks.js";

const notFound = (k, scratch) => fails(k.stat(scratch().at("missing")), "NotFound");

export default {
  async "match matchSome hasKind"(k, scratch) {
    const error = await notFound(k, scratch);
    assert.equal(k.match(error, { NotFound: ({ code }) => code }), "ENOENT");
    assert.equal(
      k.matchSome(error, { Io: () => "io" }, () => "other"),
      "other",
    );
    assert.deepEqual([k.hasKind(error, "NotFound"), k.hasKind(error, "Io")], [true, false]);
  },
  async "translate translateSome translator forKinds keep findCause"(k, scratch) {
    const error = await notFound(k, scratch);
    const own = k.translate({ NotFound: () => ({ kind: "Own" }) })(error);
    assert.deepEqual([own.kind, k.findCause(own, "NotFound")], ["Own", error]);
    assert.equal(k.translateSome({ Io: () => own })(error), error);
    assert.equal(k.translator()(k.forKinds(["NotFound"], k.keep))(error), error);
  },
  async "defineErrors definePolicy kindGroups"(k, scratch) {
    const Own = k.defineErrors({ Gone: { fields: { path: t.string }, message: "gone" } });
    const policy = k.definePolicy(k.forKinds(k.kindGroups.badPath, Own.Gone));
    const cause = await notFound(k, scratch);
    const error = policy({})(cause);
    const sent = { kind: "Gone", message: "gone", path: cause.path };
    assert.deepEqual(error, { ...sent, cause });
    assert.deepEqual(Own.encode(error), sent);
    await gives(Own.decode(sent), sent);
  },
  async errorCodec(k) {
    const Own = k.defineErrors({ Gone: { message: "gone" } });
    const codec = k.errorCodec(Own);
    await gives(k.fromEither(codec.decode(codec.encode({ ...Own.Gone(), cause: 1 }))), Own.Gone());
  },
  async "fail recover formatError toError fromNodeError"(k, scratch) {
    const error = await notFound(k, scratch);
    assert.equal(await fails(k.fail(error), "NotFound"), error);
    const recovered = k.recover({ NotFound: () => ok(1) })(error);
    await gives(typeof recovered === "function" ? k.fromTaskEither(recovered) : recovered, 1);
    assert.equal(k.formatError(error), `NotFound: stat ${error.path}: no such file or directory`);
    assert.ok(k.toError(error) instanceof Error);
    assert.equal((await fs.promises.stat(error.path).catch(k.fromNodeError)).kind, "NotFound");
  },
  // The default export of kindfs/eslint. Its rules need a compiler, and are tested in test/eslint.
  default(k) {
    assert.equal(k.default.configs.recommended.plugins.kindfs, k.default);
  },
  async traceCalls(k, scratch) {
    const { at } = scratch();
    k.traceCalls(true);
    const outcome = k.stat(at("missing"));
    k.traceCalls(false);
    assert.match(
      k.formatError(await fails(outcome, "NotFound")).split("\n")[1],
      /cases.errors\.js:\d+/,
    );
  },
  async "toEither fromEither toTaskEither fromTaskEither taskFileSystem"(k, scratch) {
    assert.deepEqual(k.toEither(ok(1)), { _tag: "Right", right: 1 });
    await gives(k.fromEither({ _tag: "Right", right: 1 }), 1);
    const { dir } = scratch();
    await gives(k.fromTaskEither(k.toTaskEither(k.exists(dir))), true);
    await gives(k.fromTaskEither(k.taskFileSystem(k.fileSystem(fs)).readDir(dir)), []);
  },
  async "forEach reduce toArray"(k, scratch) {
    const { at, holds } = scratch({ a: "1\n2\n" });
    const lines = k.readLines(at("a"));
    const append = (line) => k.toTaskEither(() => k.appendFile(at("b"), line));
    await value(k.fromTaskEither(k.forEach(append)(lines)));
    holds({ a: "1\n2\n", b: "12" });
    const join = (sum, line) => k.toEither(ok(sum + line));
    await gives(k.fromTaskEither(k.reduce("", join)(lines)), "12");
    await gives(k.fromTaskEither(k.toArray(lines)), ["1", "2"]);
  },
  async "FsErrorCodec DecodeErrorCodec ProcessErrorCodec EnvErrorCodec"(k, scratch) {
    const pairs = [
      [k.FsErrorCodec, await notFound(k, scratch)],
      [
        k.DecodeErrorCodec,
        await fails(k.readText(scratch({ a: Buffer.of(0x80) }).at("a")), "InvalidEncoding"),
      ],
      [
        k.ProcessErrorCodec,
        await fails(k.run(process.execPath, ["-e", "process.exit(1)"]), "Exited"),
      ],
      [k.EnvErrorCodec, await fails(k.requireEnv("KINDFS_UNSET"), "MissingEnv")],
    ];
    for (const [codec, error] of pairs)
      await gives(k.fromEither(codec.decode(JSON.parse(JSON.stringify(error)))), error);
  },
  async "withFaults sweepFaults"(k, scratch) {
    const { at, holds } = scratch({ a: "a" });
    await fails(k.withFaults(k.host, [{ op: "remove", kind: "Busy" }]).remove(at("a")), "Busy");
    const sweep = k.sweepFaults(
      () => k.host,
      (own) => own.exists(at("a")),
      () => holds({ a: "a" }),
    );
    const { faults } = await value(sweep);
    assert.deepEqual(faults.map(({ kind }) => kind).sort(), [
      "InvalidPath",
      "Io",
      "PermissionDenied",
    ]);
  },
  async "oneByteReader halfReader failingReader"(k) {
    const buffer = Buffer.alloc(4);
    await gives(k.oneByteReader(k.bytesReader("abcd")).read(buffer), 1);
    await gives(k.halfReader(k.bytesReader("abcd")).read(buffer), 2);
    await fails(k.readAll(k.failingReader(k.bytesReader("abcd"), 2)), "Io");
  },
  async "oneByteWriter halfWriter failingWriter"(k) {
    const writer = k.bytesWriter();
    await value(k.oneByteWriter(k.halfWriter(writer)).write("ab"));
    await fails(k.failingWriter(writer, 1).write("cd"), "Io", { written: 1 });
    assert.equal(String(writer.bytes()), "abc");
  },
};
