// What macOS does otherwise, imitated on Linux.
import { expect, test } from "vitest";
import { inChild } from "../../support/children.js";
import { mkfifo, scratch } from "../../support/scratch.js";

test("a FIFO ends when its last writer closes, though kqueue gives no event for that", async () => {
  const script = `const { Socket } = await import("node:net"); const { open } = await import("node:fs/promises");
    Object.defineProperty(process, "platform", { value: "darwin" });
    const { emit } = Socket.prototype;
    Socket.prototype.emit = function (name, ...rest) { return name !== "end" && emit.call(this, name, ...rest); };
    const pause = () => new Promise((resolve) => setTimeout(resolve, 100));
    const stop = new AbortController(), timer = setTimeout(() => stop.abort(), 10_000);
    const reading = k.readText(args[0], { signal: stop.signal });
    const writer = await open(args[0], "w");
    await pause(); await writer.write("sent"); await pause(); await writer.close();
    say(await reading.match(String, (error) => error.kind)); clearTimeout(timer);`;
  expect(await inChild(script, [mkfifo(scratch().at("fifo"))])).toBe("sent");
});
