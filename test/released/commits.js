/** Every release, oldest first. */
export const releasedCommits = [
  { version: "1.0", commit: "4e998a8" },
  { version: "1.1", commit: "bb72585" },
  { version: "1.2", commit: "7a58e3e" },
];
