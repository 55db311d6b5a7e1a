import { once } from "node:events";
import { createServer } from "node:net";
import { expect, test } from "vitest";
import { readDir } from "kindfs";
import { needs } from "../support/needs.js";
import { value } from "../support/results.js";
import { scratch } from "../support/scratch.js";

test("a socket is listed as one", async () => {
  needs("POSIX devices");
  const { dir, at } = scratch();
  await using server = createServer().listen(at("s"));
  await once(server, "listening");
  expect(await value(readDir(dir))).toEqual([{ name: "s", type: "socket" }]);
});
