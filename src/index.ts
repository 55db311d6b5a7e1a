/**
 * Files, streams and trees, as operations that give a `ResultAsync` and never throw.
 * @module kindfs
 */
// Every other entry point that needs Node imports this one. That keeps the code that they share in one
// built file, and lets a user's declarations name the types that are exported here.
// This import stays first, and the call of markCodeEnd last: tracing finds our frames between them.
import { markCodeEnd } from "./operation/trace/own-code.js";

export * from "./errors/index.js";

export { traceCalls } from "./operation/trace/origin.js";
export type { FailureOf, Outcome, ValueOf } from "./operation/outcome.js";
export type { ResultLike, Thenable } from "./errors/matching/rule-types.js";
export { partition } from "./flow/partition.js";
export type { Releasable, ReleaseError, Resource } from "./flow/resource.js";
export type { ResultStream } from "./flow/result-stream.js";
export { retry, type RetryOptions } from "./flow/retry.js";
export { bracket, type Own, scoped } from "./flow/scope.js";
export { traverse, type TraverseOptions } from "./flow/traverse.js";

export type { Schema } from "./decode/schema/schema.js";

export type { BufferOptions } from "./io/buffers/buffer-size.js";
export {
  type BufferedReader,
  bufferedReader,
  type BufferedReaderOptions,
} from "./io/buffers/buffered-reader.js";
export { type BufferedWriter, bufferedWriter } from "./io/buffers/buffered-writer.js";
export type {
  CancellableReader,
  CancellableWriter,
  Closer,
  Reader,
  ReaderAt,
  Seeker,
  SignalOptions,
  TextWriter,
  Whence,
  Writer,
  WriterAt,
} from "./io/contracts.js";
export { copy, type CopyOptions, readAll, readFull, type ReadOptions } from "./io/copy.js";
export type {
  AdapterOptions,
  OwnBytes,
  StreamReader,
  StreamWriter,
  StreamWriterOptions,
} from "./io/adapters/chunk-reader.js";
export { jsonLines, type JsonLinesOptions } from "./io/lines/json-lines.js";
export { lines, type LinesOptions, type ScanOptions } from "./io/lines/lines.js";
export {
  type BytesReader,
  bytesReader,
  type BytesWriter,
  bytesWriter,
  discard,
} from "./io/memory.js";
export {
  fromNodeReadable,
  fromNodeWritable,
  toNodeReadable,
  toNodeWritable,
} from "./io/adapters/node-streams.js";
export { type Pipe, pipe, type PipeReader, type PipeWriter } from "./io/pipe.js";
export {
  limitReader,
  multiReader,
  type ReadError,
  type SectionReader,
  sectionReader,
  teeReader,
} from "./io/readers.js";
export { scan } from "./io/lines/scan.js";
export type { Split, SplitStep } from "./io/lines/split-contract.js";
export { splitChars, splitLines, splitWords } from "./io/lines/splits.js";
export {
  fromWebReadable,
  fromWebWritable,
  toWebReadable,
  toWebWritable,
} from "./io/adapters/web-streams.js";
export { writeJsonLines, type WriteJsonLinesOptions } from "./io/lines/write-json-lines.js";
export { type CountingWriter, countingWriter, multiWriter, type WriteError } from "./io/writers.js";

export type { DirEntry, FileType } from "./driver/status.js";

export type { AtomicOptions, WriteJsonOptions } from "./files/atomic/atomic.js";
export type { CopyFileOptions } from "./trees/copy/copy-file.js";
export type { Overwriting } from "./trees/copy/options.js";
export type { CopyProgress } from "./trees/copy/tree-copier.js";
export type { CopyTreeOptions } from "./trees/copy/copy-tree.js";
export type { MkdirOptions, ParentOptions } from "./files/directories.js";
export type { Lock } from "./locks/lock.js";
export type { LockOptions } from "./locks/acquire.js";
export type { UpdateJsonOptions } from "./locks/update-json.js";
export type { FileSystem, Root } from "./system/file-system.js";
export type { File, OpenFile, ReadableFile, WritableFile } from "./handles/file-interfaces.js";
export * from "./system/host.generated.js";
export { type FileInfo, formatMode, sameFile } from "./files/info.js";
export type { MoveOptions } from "./trees/move/move.js";
export type { FileFor, FileFromFdOptions, OpenOptions } from "./handles/open.js";
export type { Path } from "./driver/path-argument.js";
export type { Progress } from "./files/remove-tree.js";
export type { ReadJsonOptions, ReadTextOptions } from "./files/read.js";
export type { RemoveAllOptions } from "./files/remove.js";
export { fileSystem, host } from "./system/assemble.js";
export {
  type StandardInput,
  type StandardOutput,
  stderr,
  stdin,
  stdout,
} from "./handles/standard.js";
export type { TempDirectory, TempFile, TempOptions } from "./handles/temp.js";
export type { FindUpOptions } from "./trees/find-up.js";
export type { GlobOptions } from "./trees/glob/glob.js";
export type { WalkOptions } from "./trees/walk/walk.js";
export type { WalkEntry } from "./trees/walk/walker.js";
export type { WatchEvent, WatchOptions } from "./watch/watch.js";
export type { WriteOptions } from "./files/write.js";

markCodeEnd((look) => void look());
