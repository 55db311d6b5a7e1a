/** Looks a path up below a root one name at a time, so that the kernel never follows a link for it. */
import { fault } from "../errors/fault.js";
import type { Anchor, Hold } from "./anchor.js";
import type { Driver } from "./driver.js";
import { hasCode, tolerate } from "./errno.js";
import { componentsOf, endsInSlash, isAbsolute, prefixOf } from "./paths.js";

/** What a use of the last name gives if that is a link, which the lookup should follow. */
export const LINK: unique symbol = Symbol("link");

/** The last name of a path, in a directory that is held and is inside the root. */
export interface Place {
  /** For the driver underneath, which must not follow a link here. */
  readonly path: string;
  /** Whether the path ended in a slash, and so must be a directory. */
  readonly slash: boolean;
  /** The names that lead here from the root, with no link among them. */
  readonly names: readonly string[];
}

// Linux's own limits, and one on the work that `..` can cause.
const longestPath = 4095;
const mostLinks = 40;
const mostSteps = 8192;

/** On Windows these name a drive, a stream or a device, wherever they stand. */
const specialOnWindows =
  /:|^(?:con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(?:\.|$)|^\.\.[. ]+$/i;

function namesIn(path: string): string[] {
  if (path === "") throw fault("ENOENT");
  if (path.length * 3 > longestPath && Buffer.byteLength(path) > longestPath)
    throw fault("ENAMETOOLONG");
  const names = componentsOf(path);
  const special = process.platform === "win32" && names.some((name) => specialOnWindows.test(name));
  if (isAbsolute(path) || special) throw fault("ERR_OUTSIDE_ROOT");
  return names;
}

/** One lookup. It holds one directory at a time, and after `..` it walks down from the root again. */
class Lookup {
  /** The names still to go, last first. */
  private ahead: string[];
  private behind: string[] = [];
  private slash: boolean;
  private held: Hold;
  private links = 0;
  private readonly releases: Promise<void>[] = [];

  constructor(
    private readonly base: Driver,
    private readonly anchor: Anchor,
    private readonly top: Hold,
    path: string,
  ) {
    this.ahead = namesIn(path).reverse();
    this.slash = endsInSlash(path);
    this.held = top;
  }

  async run<T>(use: (place: Place) => Promise<T | typeof LINK>): Promise<T> {
    for (let steps = 0; steps < mostSteps; steps++) {
      const name = this.ahead.pop() ?? ".";
      const path = prefixOf(this.held.path) + name;
      if (name === "..") await this.goUp();
      else if (this.ahead.length === 0) {
        const outcome = await use({
          path,
          slash: this.slash,
          names: name === "." ? this.behind : [...this.behind, name],
        });
        if (outcome !== LINK) return outcome;
        // If it is no link any more, it is tried again, and that counts as a hop.
        this.follow((await this.base.readlink(path).catch(tolerate("EINVAL"))) ?? name);
      } else if (name !== ".") await this.goDown(name, path);
    }
    throw fault("ENAMETOOLONG", "the path takes too many steps to resolve");
  }

  /** Lets go of everything. A hold was never read or written, so a failure to close it loses nothing. */
  async end(): Promise<void> {
    this.hold(this.top);
    for (const release of this.releases) await release;
  }

  private async goDown(name: string, path: string): Promise<void> {
    try {
      this.hold(await this.anchor.directory(path));
      this.behind.push(name);
    } catch (thrown) {
      const text = hasCode(thrown, "ENOTDIR", "ELOOP")
        ? await this.base.readlink(path).catch(tolerate("EINVAL"))
        : undefined;
      if (text === undefined) throw thrown;
      this.follow(text);
    }
  }

  private async goUp(): Promise<void> {
    // The kernel would need leave to search the directory, even for `..`.
    await this.base.lstat(`${prefixOf(this.held.path)}.`);
    let count = 1;
    for (; this.ahead.at(-1) === ".."; count++) this.ahead.pop();
    if (count > this.behind.length) throw fault("ERR_OUTSIDE_ROOT");
    if (this.ahead.length === 0) this.ahead.push(".");
    this.ahead.push(...this.behind.slice(0, -count).reverse());
    this.behind = [];
    this.hold(this.top);
  }

  private follow(text: string): void {
    if (++this.links > mostLinks) throw fault("ELOOP");
    if (this.ahead.length === 0) this.slash ||= endsInSlash(text);
    this.ahead.push(...namesIn(text).reverse());
  }

  /** The old hold is let go while the lookup goes on. */
  private hold(next: Hold): void {
    if (this.held !== this.top) this.releases.push(this.held.release().catch(() => undefined));
    this.held = next;
  }
}

/** Finds the place of a path's last name and uses it, following links for as long as `use` asks. */
export async function resolve<T>(
  base: Driver,
  anchor: Anchor,
  top: Hold,
  path: string,
  use: (place: Place) => Promise<T | typeof LINK>,
): Promise<T> {
  const lookup = new Lookup(base, anchor, top, path);
  try {
    return await lookup.run(use);
  } finally {
    await lookup.end();
  }
}
