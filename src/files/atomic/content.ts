/** The content of an atomic write: bytes, a reader, or a callback that is handed a writer. */
import { okAsync } from "neverthrow";
import { snapshot } from "../../errors/classify.js";
import { awaitCallersCode, fault } from "../../errors/fault.js";
import { abandon, releaseAfterFailure, releaseResource } from "../../flow/resource.js";
import { bufferedWriter } from "../../io/buffers/buffered-writer.js";
import { type Content, checkContent } from "../../io/content.js";
import { pump } from "../../io/copy.js";
import { overLimit } from "../../io/gather.js";
import { fillFrom, waitWithGrace } from "../../io/transfer.js";
import { badArgument, isBytes } from "../../operation/arguments.js";
import { attempt, Call } from "../../operation/call.js";
import {
  isEither,
  isLeftOrFunction,
  isResult,
  refuseNestedOutcome,
  resultIn,
  startIfTask,
  unwrap,
} from "../../operation/outcome.js";
import { checkSignal } from "../../operation/signal.js";
import { awaitPromise, runWaiting, type Steps } from "../../operation/steps.js";
import type { Descriptor } from "../descriptor/descriptor.js";
import { writeBytes } from "../descriptor/write-bytes.js";

/** What an error calls the sorts of content that a synchronous call refuses. */
export const asyncContentName = "a reader or a callback";

/** Writes the whole content to a file. It calls `beforeWaiting` before it waits for the caller's code. */
export type WriteContent = (file: Descriptor, beforeWaiting: () => void) => Steps<void>;

/** The temporary file as a writer. It remembers a failure, so that the callback cannot hide one. */
class StagedWriter {
  readonly name: string | undefined;
  failure: { thrown: unknown } | undefined;
  private total = 0;
  private open = true;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly file: Descriptor,
    private readonly call: Call,
    private readonly maxBytes: number,
  ) {
    this.name = call.path;
  }

  write(data: Uint8Array): ReturnType<typeof attempt<"writeFileAtomic", number>> {
    const call = new Call("writeFileAtomic", this.name, undefined, this.call.origin);
    const outcome = attempt(call, undefined, async () => {
      if (!this.open) throw fault("ERR_CLOSED");
      try {
        call.signal = this.call.signal;
        checkSignal(call.signal);
        this.total += data.length;
        if (this.total > this.maxBytes) throw overLimit(this.maxBytes);
        await runWaiting(writeBytes(this.file, data, null, undefined));
        return data.length;
      } catch (thrown) {
        this.failure ??= { thrown };
        throw this.failure.thrown;
      }
    });
    this.writing = Promise.resolve(outcome);
    return outcome;
  }

  /** Refuses further writes, and settles when the descriptor is free to be closed. */
  async shut(): Promise<void> {
    this.open = false;
    await this.writing;
  }

  /** A stream or a scope that had the writer has failed, so the content stops short. */
  breakOff(reason: unknown): unknown {
    const thrown = fault("ECANCELED", "the content was broken off", { cause: snapshot(reason) });
    this.failure ??= { thrown };
    return okAsync();
  }
}

async function writeByCallback(
  writer: StagedWriter,
  callback: (out: unknown) => unknown,
  call: Call,
): Promise<void> {
  const breakOff = (reason: unknown): unknown => writer.breakOff(reason);
  const out = bufferedWriter(
    Object.assign(writer, { [abandon]: breakOff, [releaseAfterFailure]: breakOff }),
  );
  try {
    const running = awaitCallersCode(async () => {
      const returned = await callback(out);
      return { returned, outcome: await startIfTask(returned) };
    });
    const { returned, outcome } = await waitWithGrace(call.signal, running);
    if (!resultIn(outcome)) throw badArgument("what the callback gives", "a Result", outcome);
    const value = unwrap(outcome);
    // A task's list comes from `traverse`. A Result's list may hold failures that the caller has accepted.
    const values: unknown[] = isEither(outcome) && Array.isArray(value) ? value : [value];
    if (!isResult(returned) || !isLeftOrFunction(value)) values.forEach(refuseNestedOutcome);
    const flushed = await releaseResource(out);
    if (writer.failure) throw writer.failure.thrown;
    unwrap(flushed);
  } finally {
    await writer.shut();
    await releaseResource(out);
  }
}

/** The way to write bytes that are all there. */
export function writingBytes(bytes: Uint8Array, maxBytes: number): WriteContent {
  if (bytes.length > maxBytes) throw overLimit(maxBytes);
  return (file) => writeBytes(file, bytes, null, undefined);
}

/** Checks the `data` of `writeFileAtomic`, and gives the way to write it. */
export function writingData(data: unknown, maxBytes: number, call: Call): WriteContent {
  // The cast is safe because `writeByCallback` checks what the callback gives.
  const content: Content | ((out: unknown) => unknown) =
    typeof data === "function"
      ? (data as (out: unknown) => unknown)
      : checkContent("the data", data);
  if (isBytes(content)) return writingBytes(content, maxBytes);
  return (file, beforeWaiting) =>
    awaitPromise(asyncContentName, async () => {
      beforeWaiting();
      if (typeof content === "function")
        return writeByCallback(new StagedWriter(file, call, maxBytes), content, call);
      const write = (chunk: Buffer): Promise<void> =>
        runWaiting(writeBytes(file, chunk, null, undefined));
      await pump(fillFrom(content, call.signal), write, maxBytes);
    });
}
