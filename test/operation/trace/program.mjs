// A user's program, which the tests run as it is and bundled, in an empty folder. Each case fails, and
// its trace must start at the line that ends in its name. It prints what each trace is.
import fs from "node:fs";
import * as TE from "fp-ts/lib/TaskEither.js";
import { pipe } from "fp-ts/lib/function.js";
import * as k from "kindfs";
import * as F from "kindfs/fp-ts";
import * as os from "kindfs/os";
import { failingReader, withFaults } from "kindfs/testing";
import { ok } from "neverthrow";

const errorOf = async (outcome) => (await outcome).error;
const leftOf = async (task) => (await task()).left;
const opened = async (opening) => (await opening).value;
const failing = (op, kind = "Io") => withFaults(k.host, [{ op, kind }]);
const gone = (rule) => k.translateSome({ NotFound: rule });

async function lastError(stream) {
  let error;
  for await (const item of stream) error = item.error;
  return error;
}

const cases = {
  async plain() {
    return errorOf(k.readText("missing")); // plain
  },
  async refused() {
    return errorOf(k.copyTree(1, 2)); // refused
  },
  async translated() {
    const reading = k.readText("missing"); // translated
    return errorOf(reading.mapErr(gone(() => ({ kind: "Gone" }))));
  },
  async spread() {
    const reading = k.readText("missing"); // spread
    return errorOf(reading.mapErr((error) => ({ ...error, attempt: 1 })));
  },
  async inScope() {
    const scope = k.scoped(async function* (own) {
      yield* own(failing("close").open("file"));
      yield* k.readLines("/\0").toArray(); // inScope
      return ok();
    });
    return errorOf(scope);
  },
  async released() {
    const body = async function* (own) {
      return ok(yield* own(failing("close").open("file")));
    };
    return errorOf(k.scoped(body)); // released
  },
  async suppressed() {
    const body = () => k.readText("missing");
    const outcome = k.bracket(failing("close").open("file"), body); // suppressed
    return (await errorOf(outcome)).suppressed[0];
  },
  async stream() {
    const lines = k.readLines("missing"); // stream
    return errorOf(lines.map(String).toArray());
  },
  async badLine() {
    const lines = k.readLines("file", { maxLineBytes: 1 }); // badLine
    return lastError(lines);
  },
  async streamOverReader() {
    const reader = failingReader(k.bytesReader(Buffer.from("a\n")), 2);
    const lines = k.lines(reader); // streamOverReader
    return lastError(lines);
  },
  async scanned() {
    const tokens = k.scan(k.bytesReader(Buffer.from([0x61, 0xff])), k.splitWords); // scanned
    return lastError(tokens);
  },
  async method() {
    const file = await opened(k.open("file"));
    await file.close();
    return errorOf(file.read(Buffer.alloc(1))); // method
  },
  async secondClose() {
    const file = await opened(k.open("file"));
    await file.close();
    return errorOf(file.close()); // secondClose
  },
  async inRoot() {
    const root = await opened(k.openRoot("."));
    return errorOf(root.readText("../outside")); // inRoot
  },
  async firstRead() {
    const reader = failingReader(k.bytesReader(Buffer.alloc(0)), 0);
    return errorOf(k.readAll(reader)); // firstRead
  },
  async laterWrite() {
    const file = await opened(failing("write").create("out"));
    const copying = k.copy(k.bytesReader(Buffer.from("a")), file); // laterWrite
    return await errorOf(copying);
  },
  async injected() {
    return errorOf(failing("stat").stat("file")); // injected
  },
  async letThrough() {
    return errorOf(failing("stat").readText("missing")); // letThrough
  },
  async injectedInStream() {
    const lines = failing("readLines").readLines("file"); // injectedInStream
    return lastError(lines);
  },
  async streamLetThrough() {
    const lines = failing("stat").readLines("missing"); // streamLetThrough
    return lastError(lines);
  },
  async collected() {
    const options = { collect: true, concurrency: 1 };
    const reading = k.traverse(["file", "missing"], k.readText, options); // collected
    return await errorOf(reading);
  },
  async task() {
    const task = F.readText("missing"); // task
    return leftOf(pipe(task, TE.mapLeft(gone(() => ({ kind: "Gone" })))));
  },
  async taskWithFaults() {
    const task = F.taskFileSystem(failing("stat")).readText("missing"); // taskWithFaults
    return leftOf(task);
  },
  async taskBracket() {
    const opening = F.taskFileSystem(failing("close")).open("file");
    const task = F.bracket(opening, () => TE.right(1)); // taskBracket
    return leftOf(task);
  },
  async taskTraverse() {
    const task = F.traverse(["missing"], F.readText); // taskTraverse
    return leftOf(task);
  },
  async inTaskScope() {
    const task = F.scoped(async function* () {
      return ok(yield* k.readText("missing")); // inTaskScope
    });
    return leftOf(task);
  },
  async child() {
    return errorOf(os.run("./missing", [])); // child
  },
  async variable() {
    return errorOf(os.requireEnv("KINDFS_UNSET")); // variable
  },
  async standardStream() {
    return errorOf(k.stdout.write(1)); // standardStream
  },
  async throughPipe() {
    const task = pipe("missing", F.readText); // throughPipe
    return leftOf(task);
  },
};

async function main() {
  fs.writeFileSync("file", "text\n");
  const frames = (text) => text.match(/(?<=^ +at ).*/gm) ?? [];
  const traces = {};
  for (const [name, run] of Object.entries(cases)) {
    const error = await run();
    traces[name] = { shown: frames(k.formatError(error)), stack: frames(k.toError(error).stack) };
  }
  console.log(JSON.stringify(traces));
}

void main();
