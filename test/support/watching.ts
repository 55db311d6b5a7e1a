import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { type FileSystem, host } from "kindfs";

/** Waits until an assertion holds. The limit is only there to turn a hang into a failure. */
export async function eventually(check: () => unknown, limitMs = 60_000) {
  for (const end = performance.now() + limitMs; ; await sleep(10)) {
    try {
      return await check();
    } catch (thrown) {
      if (performance.now() > end) throw thrown;
    }
  }
}

/** What is at a path: a directory, a link's target or a file's text. `undefined` if it cannot be read. */
function contentOf(path: string) {
  try {
    const status = fs.lstatSync(path);
    if (status.isDirectory()) return "directory";
    return status.isFile() ? `text ${fs.readFileSync(path)}` : `link ${fs.readlinkSync(path)}`;
  } catch {
    return undefined;
  }
}

/** The contents of a path and of all below it, by the part of their paths that comes after it. */
export function treeAt(top: string, { skip, maxDepth = Infinity }: any = {}) {
  const tree: Record<string, string> = {};
  const visit = (below: string, depth: number) => {
    const content = contentOf(top + below);
    if (content !== undefined) tree[below] = content;
    if (content !== "directory" || depth === maxDepth) return;
    for (const entry of fs.readdirSync(top + below, { withFileTypes: true })) {
      const type = entry.isDirectory() ? "directory" : entry.isFile() ? "file" : "symlink";
      if (!skip?.({ name: entry.name, type })) visit(`${below}/${entry.name}`, depth + 1);
    }
  };
  visit("", 0);
  return tree;
}

/**
 * Watches a path, and keeps a copy of its tree as a program would: it reads an entry only when an event
 * names it. `real` is where the path is for node:fs.
 */
export async function mirror(path: string, options = {}, on: FileSystem = host, real = path) {
  const copy = treeAt(real, options);
  const types = new Map(Object.entries(copy).map(([at, content]) => [at, content === "directory"]));
  const [events, errors, senseless] = [[] as string[], [] as any[], [] as string[]];
  const replay = ({ kind, type, path: whole }) => {
    const [at, isDirectory] = [whole.slice(path.length), type === "directory"];
    const parent = at.slice(0, at.lastIndexOf("/"));
    const holdsMore = () => [...types.keys()].some((other) => other.startsWith(`${at}/`));
    const fits =
      kind === "created"
        ? !types.has(at) && (at === "" || types.get(parent))
        : types.get(at) === isDirectory && !(isDirectory && (kind === "changed" || holdsMore()));
    events.push(`${kind} ${type} ${at}`);
    if (!fits) senseless.push(events.at(-1)!);
    if (kind === "removed") return void (types.delete(at), delete copy[at]);
    types.set(at, isDirectory);
    copy[at] = isDirectory ? "directory" : (contentOf(real + at) ?? "unread");
  };
  let onReady!: () => void;
  const ready = new Promise<void>((resolve) => (onReady = resolve));
  const stream = on.watch(path, { ...options, onReady })[Symbol.asyncIterator]();
  const ended = (async () => {
    for (let step; !(step = await stream.next()).done;)
      step.value.match(replay, (error) => errors.push(error));
  })();
  await Promise.race([ready, ended]);
  return {
    events,
    errors,
    ended,
    /** Waits until the copy is the tree as it is. Every event must have made sense when it came. */
    async caughtUp() {
      // A file that was out of reach when its event came has no text to compare.
      const tree = treeAt(real, options);
      const known = ([at, content]) => [
        at,
        content === "unread" && tree[at] !== "directory" ? (tree[at] ?? content) : content,
      ];
      await eventually(() => expect(Object.keys(copy).length).toBe(Object.keys(tree).length));
      await eventually(() =>
        expect(Object.fromEntries(Object.entries(copy).map(known))).toEqual(tree),
      );
      expect(senseless).toEqual([]);
    },
    saw: (event: string) => eventually(() => expect(events).toContain(event)),
    [Symbol.asyncDispose]: async () => void (await Promise.all([stream.return!(), ended])),
  };
}

/** How many inotify watches this process has. */
export function inotifyWatches() {
  const lines = fs.readdirSync("/proc/self/fdinfo").flatMap((fd) => {
    try {
      return fs.readFileSync(`/proc/self/fdinfo/${fd}`, "latin1").split("\n");
    } catch {
      return []; // The listing's own descriptor.
    }
  });
  return lines.filter((line) => line.startsWith("inotify ")).length;
}
