// kindfs/testing, as a program's own tests use it.

const memory = `import { memfs } from "memfs"; const inMemory = () => k.fileSystem(memfs({ "/a": "data" }).fs);`;

export default {
  withFaults: `
    const files = testing.withFaults(k.host, [{ op: "writeFile", kind: "NoSpace", path: /log$/, nth: 2 }]);
    export const written = [await files.writeFile("a.log", ""), await files.writeFile("b.log", "")];`,
  "withFaults on a close": `
    const files = testing.withFaults(k.host, [{ op: "close", kind: "Io" }]);
    export const written = await k.bracket(files.create("out.txt"), () => k.fail({ kind: "Refused" }));`,
  "withFaults on a copy": `
    const files = testing.withFaults(k.host, [{ op: "copyFile", kind: "NoSpace" }]);
    export const copied = await files.copyFile("notes.txt", "out.txt");`,
  "withFaults for fp-ts": `
    const files = fp.taskFileSystem(testing.withFaults(k.host, [{ op: "readText", kind: "Io" }]));
    export const text = await files.readText("notes.txt")();`,
  "a fault with a side of its own": `
    const faults = [{ op: "readText", kind: "Io", side: "server" }] as const;
    export const text = await testing.withFaults(k.host, faults).readText("notes.txt").mapErr((error) => error.kind);`,
  useHost: `${memory}
    const undo = testing.useHost(inMemory());
    export const texts = [await k.readText("/a"), sync.readText("/a"), await fp.readText("/a")()] as const;
    undo();`,
  sweepFaults: `${memory}
    const archive = (files: k.FileSystem) => files.copyFile("/a", "/b").andThen(() => files.remove("/a"));
    export const count = await testing.sweepFaults(inMemory, archive, () => {}).map((report) => report.faults.length);`,
  "sweepFaults of a leak": `${memory}
    const swept = testing.sweepFaults(inMemory, (files) => files.open("/a"), () => {});
    export const problems = await swept.map(() => "none").mapErr((error) => error.problems.map((one) => one.kind));`,
  "awkward readers": `
    export const lines = await k.lines(testing.oneByteReader(k.bytesReader("é\\nb"))).toArray();
    export const cut = await k.readAll(testing.failingReader(k.bytesReader("abc"), 2));`,
  "awkward writers": `
    export const copied = await k.copy(k.bytesReader("abcd"), testing.failingWriter(k.bytesWriter(), 2, "full" as const));`,
};
