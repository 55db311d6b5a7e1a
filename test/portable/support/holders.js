// Holds a file from another thread, as a reader or a virus scanner would, even while this one blocks.
import { once } from "node:events";
import { Worker } from "node:worker_threads";

/** libuv's flag to share a file with no one. */
const UV_FS_O_EXLOCK = 0x10000000;

const source = `
  const { parentPort, workerData: { path, flags, ms, gate } } = require("node:worker_threads");
  const fs = require("node:fs");
  const fd = fs.openSync(path, flags);
  parentPort.postMessage("held");
  Atomics.wait(gate, 0, 0, ms);
  fs.closeSync(fd);`;

/** Runs work while a file is open elsewhere: for `ms`, or throughout, and with `alone` unshared. */
export async function whileHeld(path, { alone = false, ms = Infinity }, work) {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { path, flags: alone ? UV_FS_O_EXLOCK : 0, ms, gate };
  const worker = new Worker(source, { eval: true, workerData });
  const ended = once(worker, "exit");
  await once(worker, "message");
  try {
    return await work();
  } finally {
    Atomics.store(gate, 0, 1);
    Atomics.notify(gate, 0);
    await ended;
  }
}
