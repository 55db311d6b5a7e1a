/**
 * Files, streams and trees, as operations that give a `ResultAsync` and never throw.
 * @module kindfs
 */
export * from "./errors/index.js";

export type { FailureOf, Outcome, ValueOf } from "./flow/outcome.js";
export type { Releasable, ReleaseError, Resource } from "./flow/resource.js";
export type { ResultStream } from "./flow/result-stream.js";
export { retry, type RetryOptions } from "./flow/retry.js";
export { bracket, type Own, scoped } from "./flow/scope.js";
export { traverse, type TraverseOptions } from "./flow/traverse.js";

export type { Schema } from "./decode/schema.js";

export type { BufferOptions } from "./io/buffer-size.js";
export {
  type BufferedReader,
  bufferedReader,
  type BufferedReaderOptions,
} from "./io/buffered-reader.js";
export { type BufferedWriter, bufferedWriter } from "./io/buffered-writer.js";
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
export { copy, readAll, readFull, type ReadOptions } from "./io/copy.js";
export type { AdapterOptions, OwnBytes, StreamReader, StreamWriter } from "./io/foreign.js";
export { jsonLines, type JsonLinesOptions } from "./io/json-lines.js";
export { lines, type LinesOptions, type ScanOptions } from "./io/lines.js";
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
} from "./io/node-streams.js";
export { type Pipe, pipe, type PipeReader, type PipeWriter } from "./io/pipe.js";
export {
  limitReader,
  multiReader,
  type ReadError,
  type SectionReader,
  sectionReader,
  teeReader,
} from "./io/readers.js";
export { scan, type Split, type SplitStep } from "./io/scan.js";
export { splitChars, splitLines, splitWords } from "./io/splits.js";
export {
  fromWebReadable,
  fromWebWritable,
  toWebReadable,
  toWebWritable,
} from "./io/web-streams.js";
export { writeJsonLines, type WriteJsonLinesOptions } from "./io/write-json-lines.js";
export { type CountingWriter, countingWriter, multiWriter, type WriteError } from "./io/writers.js";

export type { DirEntry, FileType } from "./driver/driver.js";

export type { AtomicOptions, WriteJsonOptions } from "./fs/atomic.js";
export type { CopyFileOptions, CopyTreeOptions, Overwriting } from "./fs/copy.js";
export type { MkdirOptions } from "./fs/directories.js";
export { type FileSystem, fileSystem } from "./fs/file-system.js";
export type { File, OpenFile, ReadableFile, WritableFile } from "./fs/file-types.js";
export * from "./fs/host.js";
export { type FileInfo, formatMode, sameFile } from "./fs/info.js";
export type { MoveOptions } from "./fs/move.js";
export type { FileFor, FileFromFdOptions, OpenOptions } from "./fs/open.js";
export type { Path } from "./fs/path.js";
export type { CopyProgress, Progress } from "./fs/progress.js";
export type { ReadJsonOptions, ReadTextOptions } from "./fs/read.js";
export type { RemoveAllOptions } from "./fs/remove.js";
export type { Root } from "./fs/root.js";
export { type StandardInput, type StandardOutput, stderr, stdin, stdout } from "./fs/standard.js";
export type { TempDirectory, TempFile, TempOptions } from "./fs/temp.js";
export type { WalkEntry, WalkOptions } from "./fs/walk.js";
export type { WatchEvent, WatchOptions } from "./fs/watch.js";
export type { WriteOptions } from "./fs/write.js";
