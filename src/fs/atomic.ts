import { type Encoder, encodeJson, encoderOf, indentOf } from "../decode/json-encode.js";
import type { Driver, Status } from "../driver/driver.js";
import { tolerate, unsupported } from "../driver/errno.js";
import { gate } from "../driver/gate.js";
import { parentOf } from "../driver/paths.js";
import { fault } from "../errors/fault.js";
import type { FsError } from "../errors/kinds.js";
import type { Flag, IfExclusive, IfSignal, Row, Signal } from "../errors/rows.js";
import type { Given } from "../errors/rule-types.js";
import { flag, isBytes } from "../flow/arguments.js";
import type { Call } from "../flow/call.js";
import { Serial } from "../flow/serial.js";
import { checkSignal } from "../flow/signal.js";
import { type Content, contentOf } from "../io/content.js";
import type { Reader } from "../io/contracts.js";
import { pump } from "../io/copy.js";
import { fillFrom } from "../io/transfer.js";
import { Descriptor, thenClose } from "./descriptor.js";
import type { Async, Face } from "./face.js";
import { modeOf } from "./info.js";
import { lstatIfThere } from "./inspect.js";
import { modeOfSuccessor, tryOwner } from "./ownership.js";
import { onPath, type Path } from "./path.js";
import * as staging from "./staging.js";
import type { WriteOptions } from "./write.js";

/** Options of `writeFileAtomic`. */
export interface AtomicOptions<S extends Signal = Signal, X extends Flag = Flag>
  extends WriteOptions<S, X>, staging.ParentOptions {
  /** `false` skips the two syncs: other processes still see old or new, but a power cut may lose both. */
  readonly durable?: boolean | undefined;
}

/** Options of `writeJson`. */
export interface WriteJsonOptions<
  T,
  S extends Signal = Signal,
  X extends Flag = Flag,
> extends AtomicOptions<S, X> {
  /** An io-ts codec that encodes the value first. */
  readonly codec?: Encoder<T> | undefined;
  /** The spaces in one level of indent, or the indent itself. The default is 2; 0 writes one line. */
  readonly indent?: number | string | undefined;
}

/** The operations that replace a file whole. */
export interface AtomicOperations<F extends Face> {
  /**
   * Writes a temporary file beside the real target, syncs it, renames it over the target and syncs
   * the directory, so the path holds the old content or the new at every moment. A symbolic link
   * stays a link. The mode is kept, and the owner where that is allowed. It replaces nothing but a
   * regular file. After a failure the temporary file is gone, and `replaced` says which content is
   * there. Writes to one path string land in call order. A reader is read to its end, not closed.
   */
  writeFileAtomic<E = never, S extends Signal = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    data: Uint8Array | string | Reader<E>,
    options?: AtomicOptions<S, X>,
  ): Async<F, void, Given<E> | FsError<Row<"writeFileAtomic"> | IfSignal<S> | IfExclusive<X>>>;

  /**
   * Writes a value as JSON and a newline, by `writeFileAtomic`. What JSON would refuse, drop or
   * change (a cycle, a BigInt, NaN, a Map, a function, `undefined` other than as a property) is
   * `InvalidArgument` before anything is touched.
   */
  writeJson<T, S extends Signal = undefined, X extends Flag = undefined>(
    this: void,
    path: Path,
    value: T,
    options?: WriteJsonOptions<NoInfer<T>, S, X>,
  ): Async<F, void, FsError<Row<"writeJson"> | IfSignal<S> | IfExclusive<X>>>;
}

/** Gives the new file the old one's owner and mode. Until now it was its owner's alone. */
async function inherit(file: Descriptor, old: Status): Promise<void> {
  const { driver, fd } = file;
  let now = await file.stat();
  if (now.uid !== old.uid || now.gid !== old.gid) {
    await tryOwner((uid, gid) => driver.fchown(fd, uid, gid), old);
    now = await file.stat();
  }
  const mode = modeOfSuccessor(old, now);
  if (mode !== (now.mode & 0o7777)) await driver.fchmod(fd, mode).catch(tolerate(...unsupported));
}

interface Settings {
  readonly mode: number;
  readonly durable: boolean;
  readonly createParents: boolean;
}

/** Does all but the last sync, and gives the path that it replaced. */
async function replace(
  driver: Driver,
  given: string,
  content: Content,
  settings: Settings,
  call: Call,
): Promise<string> {
  const { signal, exclusive } = call;
  if (exclusive && (await lstatIfThere(driver, given))) throw fault("EEXIST");
  const { path, old } = await staging.realTarget(driver, given);
  staging.onlyReplaceFiles(old);
  if (settings.createParents && old === undefined) await staging.makeParents(driver, path);

  await gate.run(signal, async (leave) => {
    checkSignal(signal);
    const flags = { write: true, create: true, exclusive: true };
    const mode = old ? (old.mode & 0o400) | 0o200 : settings.mode;
    const [temporary, fd] = await staging.besideTarget(path, (name) =>
      driver.open(name, flags, mode),
    );
    const file = new Descriptor(driver, fd, false);
    const steps = async (): Promise<void> => {
      await thenClose(file, async () => {
        if (isBytes(content)) await file.write(content, null, signal);
        else {
          leave(); // The reader may itself be waiting at the gate.
          await pump(fillFrom(content, signal), (data) => file.write(data, null, signal));
        }
        if (old) await inherit(file, old);
        if (settings.durable) await driver.fsync(fd).catch(tolerate("EINVAL", ...unsupported));
      });
      checkSignal(signal);
      await (exclusive ? staging.publish(driver, temporary, path) : driver.rename(temporary, path));
    };
    await staging.orDiscard(driver, temporary, steps).finally(leave);
  });
  return path;
}

/** The operations that replace a file whole, over a driver. */
export function atomicOperations(driver: Driver): AtomicOperations<"neverthrow"> {
  const lines = new Map<string, Serial>();

  const write = async (
    path: string,
    content: Content,
    options: AtomicOptions | undefined,
    call: Call,
  ): Promise<void> => {
    const settings = {
      mode: modeOf(options?.mode, 0o666),
      durable: flag("durable", options?.durable, true),
      createParents: flag("createParents", options?.createParents),
    };
    const line = lines.get(path) ?? new Serial();
    lines.set(path, line);
    let target: string;
    try {
      target = await line.run(() => replace(driver, path, content, settings, call), call.signal);
    } finally {
      if (line.idle) lines.delete(path);
    }
    call.replaced = true;
    if (settings.durable) await staging.syncPath(driver, parentOf(target));
  };

  return {
    writeFileAtomic: (given, data, options) =>
      onPath("writeFileAtomic", given, options, (path, call) =>
        write(path, contentOf("the data", data), options, call),
      ),

    writeJson: (given, value, options) =>
      onPath("writeJson", given, options, (path, call) => {
        const json = encodeJson(value, encoderOf(options?.codec), indentOf(options?.indent ?? 2));
        return write(path, Buffer.from(`${json}\n`), options, call);
      }),
  };
}
