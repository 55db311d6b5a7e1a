// Plays the lock protocol of release 1.1 on Linux, call for call, without any of kindfs's present code.
// It stands for programs that are already out there, so it must not learn anything new.
import fs from "node:fs";
import { basename, dirname } from "node:path";

const staleMs = 30_000;

/** Gives `undefined` for a failure with one of the codes. */
function tolerate(work, ...codes) {
  try {
    return work() ?? true;
  } catch (error) {
    if (!codes.includes(error.code)) throw error;
  }
}

function hash(text) {
  const step = (sum, byte) => ((sum ^ BigInt(byte)) * 1099511628211n) % 2n ** 64n;
  return [...Buffer.from(text)].reduce(step, 14695981039346656037n).toString(16).padStart(16, "0");
}

function procStat(pid) {
  const fields = fs.readFileSync(`/proc/${pid}/stat`, "latin1").split(") ").at(-1).split(" ");
  return { state: fields[0], started: Number(fields[19]) };
}

function thisMachine() {
  const boot = fs.readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
  const link = (name) => tolerate(() => fs.readlinkSync(`/proc/self/ns/${name}`), "ENOENT") ?? "";
  return hash(`${boot} ${link("pid")} ${link("time")}`);
}

function isDead(directory, name) {
  const [, machine, pid, started] =
    /^1-([0-9a-f]{16})-([1-9]\d{0,8})-(\d+)-\d{12}$/.exec(name) ?? [];
  if (machine === thisMachine()) {
    const now = tolerate(() => procStat(pid), "ENOENT", "ESRCH");
    return now?.started !== Number(started) || now.state === "Z" || now.state === "X";
  }
  const status = tolerate(() => fs.lstatSync(`${directory}/${name}`), "ENOENT");
  return status === undefined || Date.now() - status.mtimeMs > staleMs;
}

const list = (directory) => tolerate(() => fs.readdirSync(directory).sort(), "ENOENT") ?? [];

const removeIfEmpty = (directory) =>
  tolerate(() => fs.rmdirSync(directory), "ENOENT", "ENOTEMPTY", "EEXIST");

/** Takes the lock as `wait: false` does. Gives the function that releases it, or `undefined` for Busy. */
export function tryLock(path) {
  const directory = `${dirname(path)}/.${basename(path)}.kindfs-lock`;
  for (;;) {
    if (tolerate(() => fs.mkdirSync(directory), "EEXIST")) {
      const digits = String(Math.floor(Math.random() * 1e12)).padStart(12, "0");
      const claim = `1-${thisMachine()}-${process.pid}-${procStat("self").started}-${digits}`;
      const release = () => {
        tolerate(() => fs.rmdirSync(`${directory}/${claim}`), "ENOENT");
        removeIfEmpty(directory);
      };
      tolerate(() => fs.mkdirSync(`${directory}/${claim}`), "ENOENT");
      if (list(directory).join("/") === claim) return release;
      release();
      continue;
    }
    for (const name of list(directory)) {
      if (!isDead(directory, name)) return undefined;
      fs.rmSync(`${directory}/${name}`, { recursive: true, force: true });
    }
    removeIfEmpty(directory);
  }
}

/** Waits for the lock, and gives the function that releases it. */
export async function lock(path) {
  for (let tries = 0; ; tries++) {
    const release = tryLock(path);
    if (release) return release;
    await new Promise((done) => setTimeout(done, 1 + Math.random() * Math.min(2 ** tries, 40)));
  }
}
