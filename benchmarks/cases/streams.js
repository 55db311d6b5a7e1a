import { once } from "node:events";
import fs from "node:fs";
import { createInterface } from "node:readline";
import { finished } from "node:stream/promises";
import * as k from "kindfs";
import { must } from "../harness.js";
import { Entry, FlatEntry, flatEntry, writeLog } from "../inputs.js";

const readline = (path) =>
  createInterface({ input: fs.createReadStream(path), crlfDelay: Infinity });

/** A case on a log of 100 MB. Each contestant adds up something of every line. */
const onLog = (contestants, record) => ({
  rounds: 9,
  prepare: (dir) => writeLog(`${dir}/log`, 100, record),
  set: (dir) => ({
    contestants: Object.fromEntries(
      Object.entries(contestants).map(([name, read]) => [name, () => read(`${dir}/log`)]),
    ),
  }),
  memory: true,
});

async function lengthsByReadline(path) {
  let sum = 0;
  for await (const line of readline(path)) sum += line.length;
  return sum;
}

const records = (codec) => ({
  async kindfs(path) {
    let sum = 0;
    must(await k.readJsonLines(path, codec).forEach(({ id }) => void (sum += id)));
    return sum;
  },
  async readline(path) {
    let sum = 0;
    for await (const line of readline(path)) sum += codec.decode(JSON.parse(line)).right.id;
    return sum;
  },
});

const shortLines = 1_000_000;

export const cases = {
  "readLines(...).forEach, 100 MB": {
    floors: { readline: 2.5 },
    ...onLog({
      async kindfs(path) {
        let sum = 0;
        must(await k.readLines(path).forEach((line) => void (sum += line.length)));
        return sum;
      },
      readline: lengthsByReadline,
    }),
  },
  "for await over readLines, 100 MB": onLog({
    async kindfs(path) {
      let sum = 0;
      for await (const line of k.readLines(path)) sum += must(line).length;
      return sum;
    },
    readline: lengthsByReadline,
  }),
  "readJsonLines, 100 MB, four fields with an array": onLog(records(Entry)),
  "readJsonLines, 100 MB, three flat fields": onLog(records(FlatEntry), flatEntry),
  "A million short buffered writes, each awaited": {
    rounds: 5,
    set: (dir) => ({
      before: () => fs.rmSync(`${dir}/out`, { force: true }),
      contestants: {
        async kindfs() {
          const writer = k.bufferedWriter(must(await k.create(`${dir}/out`)));
          for (let n = 0; n < shortLines; n++)
            must(await writer.write(`a short line, number ${n}\n`));
          must(await writer.close());
          return fs.statSync(`${dir}/out`).size;
        },
        async createWriteStream() {
          const stream = fs.createWriteStream(`${dir}/out`);
          for (let n = 0; n < shortLines; n++)
            if (!stream.write(`a short line, number ${n}\n`)) await once(stream, "drain");
          await finished(stream.end());
          return fs.statSync(`${dir}/out`).size;
        },
      },
    }),
  },
};
