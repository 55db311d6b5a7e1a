// Run on a console, this asks for a line and says what it got. It writes a character in two halves.
import { readAll, limitReader, stderr, stdin, stdout } from "kindfs";
import { runMain } from "kindfs/os";

const prompt = Buffer.from("é日>");
const [first, rest] = [prompt.subarray(0, 3), prompt.subarray(3)];
const patience = await stdin.read(Buffer.alloc(1), { signal: AbortSignal.timeout(50) });
await runMain(
  stdout
    .write(first)
    .andThen(() => stdout.write(rest))
    .andThen(() => readAll(limitReader(stdin, 1)))
    .andThen((head) => readAll(limitReader(stdin, 4)).map((tail) => Buffer.concat([head, tail])))
    .andThen((typed) => stderr.write(`${patience.error?.kind}:ü:${typed.toString("hex")}\n`)),
);
