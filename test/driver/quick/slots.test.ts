// A quick path takes a slot under the limit on descriptors, and must give it back however it ends.
import { host } from "kindfs";
import { expect, test } from "vitest";
import { countHostSlots, withFaultyCalls } from "../../support/faulty-host.js";
import { needs } from "../../support/needs.js";
import { operations } from "../../support/operations.js";
import { failure } from "../../support/results.js";
import { scratch } from "../../support/scratch.js";

needs("POSIX error codes");

test.each([
  ["copyTree", "dir", "copyFile"],
  ["copyFile", "dir/a", "copyFile"],
  ["readFile", "dir/a", "open"],
  ["readFile", "dir/a", "read"],
  ["writeFile", "dir/a", "write"],
  ["appendFile", "dir/a", "write"],
  ["walk", "dir", "readdir"],
])("%s of %s gives its slot back when %s fails", async (op, subject, failing) => {
  const { at } = scratch({ "dir/a": "a" });
  const slots = await countHostSlots();
  const running = withFaultyCalls(
    (call) => (call === failing ? "EIO" : undefined),
    () => operations[op](host, at(subject), at("other")),
  );
  expect(await failure(running as Promise<any>)).toMatchObject({ code: "EIO" });
  expect(await countHostSlots()).toBe(slots);
});
