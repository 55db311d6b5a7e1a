// kindfs reads Node's own source to learn whether `fs.readFile` takes one trip to the thread pool, and
// stops that call with a signal that counts. Both depend on Node's insides, so both are checked here.
import { expect, test } from "vitest";
import { inChild } from "../../support/children.js";
import { fileWith } from "../../support/scratch.js";

/** How many trips Node's own read takes, and which of Node's functions kindfs's read then calls. */
function watchRead(swapInDevice = false) {
  const script = `import { createHook } from "node:async_hooks"; import fs from "node:fs";
    let trips = 0;
    const hook = createHook({ init: (_, type) => void (/^FS|FILE/.test(type) && trips++) }).enable();
    await new Promise((done) => fs.readFile(args[0], done));
    hook.disable();

    const called = [];
    let outcomeOfReadFile;
    for (const name of ["stat", "open", "readFile"]) {
      const real = fs[name];
      fs[name] = (...all) => {
        called.push(name);
        const done = all.pop();
        real(...all, (error, value) => {
          if (name === "readFile") outcomeOfReadFile = error?.name ?? "ok";
          if (name === "stat" && ${swapInDevice}) fs.unlinkSync(args[0]), fs.symlinkSync("/dev/zero", args[0]);
          done(error, value);
        });
      };
    }
    const result = await k.readFile(args[0], { maxBytes: 100 });
    say({ trips, called, outcomeOfReadFile, kind: kind(result) });`;
  return inChild(script, [fileWith("small")]);
}

test("a small read uses Node's own call exactly where that takes one trip, and it is enough", async () => {
  const { trips, called, kind } = await watchRead();
  expect(trips).toBeGreaterThan(0);
  expect(called).toEqual(trips === 1 ? ["stat", "readFile"] : ["stat", "open"]);
  expect(kind).toBe("ok");
});

test("the signal stops Node's own call when an endless device has taken the file's place", async ({
  skip,
}) => {
  skip(process.platform === "win32", "it needs /dev/zero");
  const { trips, outcomeOfReadFile, kind } = await watchRead(true);
  skip(trips > 1, "this Node has no one-trip read");
  expect(outcomeOfReadFile).toBe("AbortError");
  expect(kind).toBe("TooLarge");
});
