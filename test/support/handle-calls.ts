/** One plain call of each method of a file. */
export const fileCalls: Record<string, (file: any, options?: any) => any> = {
  read: (file, options) => file.read(Buffer.alloc(1), options),
  readAt: (file, options) => file.readAt(Buffer.alloc(1), 0, options),
  write: (file, options) => file.write("a", options),
  writeAt: (file, options) => file.writeAt("a", 0, options),
  seek: (file) => file.seek(0, "end"),
  sync: (file) => file.sync(),
  close: (file) => file.close(),
  "file.stat": (file) => file.stat(),
  "file.truncate": (file) => file.truncate(0),
  "file.chmod": (file) => file.chmod(0o600),
  "file.chown": (file) => file.chown(-1, -1),
};

/** The path in a scratch folder on which each operation succeeds, where that is not the file. */
export const subjectOf = (op: string) =>
  /^(readDir|openDir|walk|glob|findUp|watch|openRoot|createTemp|mkdirTemp|temp)/.test(op)
    ? "dir"
    : /^(mkdir|symlink)/.test(op)
      ? "new"
      : op === "readLink"
        ? "link"
        : "file";

export const subjects = { file: "1", "dir/a": "1", link: "link file" };
