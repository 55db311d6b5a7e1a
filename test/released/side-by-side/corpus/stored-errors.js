// Errors as data: stored as JSON, decoded again, and extended with a program's own fields.

const stored = `{ kind: "NotFound", op: "readText", path: "a", code: "ENOENT", message: "gone" }`;
const common = `op: "run", path: "a", code: "E", message: "failed"`;

const decoding = (codec, json) => `
  const decoded = fp.${codec}.decode(${json});
  export const error = E.isRight(decoded) ? decoded.right : "refused";
  export const isRecognised = fp.${codec}.is(${json});`;

/** Stores the error of a call, and decodes it. */
const roundTrip = (codec, call) => `
  const json = JSON.stringify((await ${call})._unsafeUnwrapErr());
  export const error = pipe(fp.${codec}.decode(JSON.parse(json)), E.getOrElseW(() => "refused"));`;

export default {
  "a read": roundTrip("FsErrorCodec", `k.readText("missing")`),
  "a copy": roundTrip("FsErrorCodec", `k.copyFile("notes.txt", "empty.txt")`),
  "a rename": roundTrip("FsErrorCodec", `k.rename("missing", "other")`),
  "bad JSON": roundTrip("DecodeErrorCodec", `k.readJson("broken.json", t.unknown)`),
  "a bad shape": roundTrip(
    "DecodeErrorCodec",
    `k.readJson("task.json", t.type({ steps: t.array(t.number) }))`,
  ),
  "a missing variable": roundTrip("EnvErrorCodec", `os.requireEnv("KINDFS_NO_SUCH_VARIABLE")`),
  "a structured clone": `
    export const error = structuredClone((await k.readText("dir"))._unsafeUnwrapErr());`,
  "a field of the user's": decoding("FsErrorCodec", `{ ...${stored}, requestId: 7 }`),
  "an unknown kind": decoding("FsErrorCodec", `{ ...${stored}, kind: "NoUser" }`),
  "a dest that is no string": decoding("FsErrorCodec", `{ ...${stored}, dest: 1 }`),
  "suppressed errors": decoding(
    "FsErrorCodec",
    `{ ...${stored}, suppressed: [${stored}], written: 3 }`,
  ),

  "the user's side": decoding("FsErrorCodec", `{ ...${stored}, side: "server" }`),
  "the user's side, as a number": decoding("FsErrorCodec", `{ ...${stored}, side: 2 }`),
  "the user's side, as null": decoding("FsErrorCodec", `{ ...${stored}, side: null }`),
  "the user's side on a decode error": decoding(
    "DecodeErrorCodec",
    `{ kind: "InvalidJson", ${common}, line: 1, column: 2, side: "server" }`,
  ),
  "the user's side on a process error": decoding(
    "ProcessErrorCodec",
    `{ kind: "Exited", ${common}, exitCode: 1, stderr: "", side: "server" }`,
  ),
  "the user's side on a missing variable": decoding(
    "EnvErrorCodec",
    `{ kind: "MissingEnv", ${common}, variable: "A", side: "server" }`,
  ),
  "the user's side, in a codec of its own": `
    const Reported = t.intersection([fp.FsErrorCodec, t.type({ side: t.string })]);
    export const isDecoded = E.isRight(Reported.decode({ ...${stored}, side: "server" }));`,
  "kindfs's side": decoding("FsErrorCodec", `{ ...${stored}, dest: "b", side: "dest" }`),
  "kindfs's side, read after decoding": `
    const decoded = fp.FsErrorCodec.decode({ ...${stored}, dest: "b", side: "dest" });
    export const side = E.isRight(decoded) ? decoded.right.side : undefined;`,
  "kindfs's side, encoded": `
    const error = (await k.copyFile("notes.txt", "missing/notes.txt"))._unsafeUnwrapErr();
    export const failedPath = fp.FsErrorCodec.encode(error)[error.side ?? "path"];`,

  "an interface with a side of its own": `
    interface Reported extends k.ErrorFields { side: "client" | "server" }
    export const sideOf = (error: Reported) => error.side;`,
  "an intersection with a side of its own": `
    type Reported = k.FsError<"NotFound"> & { side: "client" | "server" };
    const error: Reported = { ...${stored}, side: "server" };
    export const side: string = error.side;`,
  "an interface that omits side, to have its own": `
    interface Reported extends Omit<k.ErrorFields, "side"> { side: "client" | "server" }
    const error: Reported = { ...(await k.readText("missing"))._unsafeUnwrapErr(), side: "server" };
    export const side = error.side;`,
  "a spread that adds a side": `
    const log = (error: k.FsError) => error.kind;
    const error = (await k.stat("missing"))._unsafeUnwrapErr();
    const reported = { ...error, side: "server" };
    export const kind = log(reported);`,
  "a side that is set before the spread": `
    const error = (await k.copyFile("missing", "other"))._unsafeUnwrapErr();
    export const side: string = { side: "server", ...error }.side;`,
  "a spread that adds a field of another name": `
    const log = (error: k.FsError) => error.kind;
    const reported = { ...(await k.stat("missing"))._unsafeUnwrapErr(), tier: "server" };
    export const kind = log(reported);`,
  "an interface with other fields": `
    interface Reported extends k.ErrorFields { readonly kind: "Reported"; readonly requestId: number }
    const error: Reported = { ...${stored}, kind: "Reported", requestId: 7 };
    export const id = k.match(error, { Reported: (e) => e.requestId });`,
  "an error written by hand": `
    const error: k.FsError = ${stored};
    export const text = await errAsync(error).orElse(k.recover({ NotFound: (e) => ok(e.path) }));`,
  "an error of node:fs": `
    export const error = await fs.promises.readFile("missing").then(() => undefined, k.fromNodeError);`,
  "an error of node:fs with two paths": `
    export const error = await fs.promises.rename("missing", "other").catch(k.fromNodeError);`,
};
