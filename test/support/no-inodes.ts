import fs from "node:fs";
import { onTestFinished } from "vitest";

const withoutInode = (status) => status && Object.assign(status, { ino: 0 });

/** Until the test ends, every inode number that node:fs gives is 0, as on some WebDAV drives. */
export function loseInodes() {
  for (const call of ["stat", "lstat", "fstat"]) {
    const [waiting, blocking] = [fs[call], fs[`${call}Sync`]];
    fs[call] = (...args) =>
      waiting(...args.slice(0, -1), (error, status) => args.at(-1)(error, withoutInode(status)));
    fs[`${call}Sync`] = (...args) => withoutInode(blocking(...args));
    onTestFinished(() => void Object.assign(fs, { [call]: waiting, [`${call}Sync`]: blocking }));
  }
}
