import { afterCleanup } from "../errors/amend.js";
import { fault } from "../errors/fault.js";
import { type Driver, idOf, type Status, typeOf } from "./driver.js";

/** A way to name one file that is good for as long as it is held. */
export interface Hold {
  readonly path: string;
  release(): Promise<void>;
}

/** How a root holds on to what it has looked at. Neither method follows a link at the last name. */
export interface Anchor {
  /** Whether a hold stays on its file, whatever is renamed meanwhile. */
  readonly raceFree: boolean;
  /** Holds a directory. Anything else, a link included, is ENOTDIR or ELOOP. */
  directory(path: string): Promise<Hold>;
  /** Holds anything. */
  entry(path: string): Promise<Hold & { readonly status: Status }>;
}

/** On Linux, `/proc/self/fd/N/name` is looked up in the directory that N is open on, as by `openat`. */
function holdOf(base: Driver, fd: number): Hold {
  return { path: `/proc/self/fd/${fd}`, release: () => base.close(fd) };
}

function byDescriptor(base: Driver): Anchor {
  return {
    raceFree: true,
    directory: async (path) =>
      holdOf(base, await base.open(path, { pin: true, noFollow: true, directory: true })),
    async entry(path) {
      const fd = await base.open(path, { pin: true, noFollow: true });
      const status = await base.fstat(fd).catch(async (thrown: unknown) => {
        throw await afterCleanup(thrown, () => base.close(fd));
      });
      return { ...holdOf(base, fd), status };
    },
  };
}

const nothingToRelease = (): Promise<void> => Promise.resolve();

function byName(base: Driver): Anchor {
  return {
    raceFree: false,
    async directory(path) {
      if (typeOf(await base.lstat(path)) !== "directory") throw fault("ENOTDIR");
      return { path, release: nothingToRelease };
    },
    entry: async (path) => ({ path, release: nothingToRelease, status: await base.lstat(path) }),
  };
}

/** Holds the directory that a path leads to, by descriptor wherever /proc is seen to work. */
export async function anchorAt(base: Driver, path: string): Promise<{ anchor: Anchor; top: Hold }> {
  if (base.native && process.platform === "linux") {
    const fd = await base.open(path, { pin: true, directory: true });
    const top = holdOf(base, fd);
    const ids = await Promise.allSettled([
      base.fstat(fd).then(idOf),
      base.stat(top.path).then(idOf),
    ]);
    const [direct, throughProc] = ids.map((id) =>
      id.status === "fulfilled" ? id.value : undefined,
    );
    if (direct !== undefined && direct === throughProc) return { anchor: byDescriptor(base), top };
    await top.release();
  }
  const anchor = byName(base);
  return { anchor, top: await anchor.directory(await base.realpath(path)) };
}
