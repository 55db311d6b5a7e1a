/** Summarises a gzipped JSON Lines log in constant memory. Usage: `node main.js FILE.jsonl.gz` */
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import * as t from "io-ts";
import {
  fromNodeReadable,
  hasKind,
  jsonLines,
  open,
  scoped,
  stderr,
  stdout,
  toNodeReadable,
} from "kindfs";
import { runMain } from "kindfs/os";
import { err, ok } from "neverthrow";

const Entry = t.type({
  level: t.keyof({ debug: null, info: null, warn: null, error: null }),
  ms: t.number,
});

const summary = scoped(async function* (own) {
  const path = process.argv[2];
  if (path === undefined)
    return err({ kind: "Usage", message: "give the path of a .jsonl.gz file" });
  const file = yield* own(open(path));
  // `pipeline` hands any failure on to its last stream, where the reader meets it.
  const text = yield* own(
    fromNodeReadable(pipeline(toNodeReadable(file), createGunzip(), () => undefined)),
  );

  const levels = new Map<string, { count: number; ms: number }>();
  let bad = 0;
  for await (const record of jsonLines(text, Entry)) {
    if (record.isOk()) {
      const { count, ms } = levels.get(record.value.level) ?? { count: 0, ms: 0 };
      levels.set(record.value.level, { count: count + 1, ms: ms + record.value.ms });
    } else if (
      hasKind(record.error, "InvalidEncoding", "InvalidJson", "InvalidShape", "TooLarge")
    ) {
      bad++;
      yield* stderr.write(`${record.error.message}\n`);
    } else return err(record.error);
  }

  for (const [level, { count, ms }] of levels) {
    yield* stdout.write(`${level}: ${count} records, mean ${(ms / count).toFixed(1)} ms\n`);
  }
  yield* stdout.write(`bad: ${bad} records\n`);
  return ok();
});

await runMain(summary, { Usage: 64, NotFound: 66, BrokenPipe: 0 });
