// kindfs/os: the environment, child processes and the end of a program.

/** Runs Node on a script, and leaves out the fields that hold its path. */
const running = (script, options = "{}") => `
  export const outcome = await os.run(process.execPath, ["-e", ${JSON.stringify(script)}], ${options})
    .mapErr((error) => (error.kind === "Exited" ? [error.exitCode, error.stderr] : error.kind));`;

/** Interrupts a child's `runMain`, which then fails with `error`. Records whether the child printed anything. */
function interrupted(error) {
  const script = `
    import { runMain } from "kindfs/os";
    import { err } from "neverthrow";
    await runMain(async (signal) => {
      const timer = setInterval(() => {}, 1000);
      process.kill(process.pid, "SIGINT");
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
      clearInterval(timer);
      return err(${error});
    });`;
  return {
    child: script,
    main: `import { spawnSync } from "node:child_process";
      const { signal, stderr } = spawnSync(process.execPath, ["../child.js"], { timeout: 20_000 });
      if (signal !== "SIGINT") throw new Error("the child did not die of SIGINT");
      export const isReported = stderr.length > 0;`,
  };
}

export default {
  "a variable": `
    export const set = os.setEnv("APP_MODE", "test");
    export const values = [os.lookupEnv("APP_MODE"), os.requireEnv("APP_MODE"), os.expandEnv("mode=$APP_MODE$APP_NONE")];`,
  "readEnv with io-ts": `
    process.env.APP_MODE = "test";
    export const mode = await os.readEnv(t.type({ APP_MODE: t.string })).map((env) => env.APP_MODE);`,
  "readEnv with a value that is refused": `
    process.env.APP_LEVEL = "INFO";
    export const env = await os.readEnv(z.object({ APP_LEVEL: z.enum(["info", "debug"]) }));`,
  "readEnv of fp-ts": `
    process.env.APP_PORT = "80";
    export const env = await fp.readEnv(z.object({ APP_PORT: z.coerce.number() }))();`,
  chdir: `export const folder = os.chdir("dir").andThen(os.cwd);`,
  "run with input": running("process.stdin.pipe(process.stdout)", `{ input: "abc" }`),
  "run that fails": running("console.error('bad'); process.exitCode = 3"),
  "run of a missing program": `export const outcome = await os.run("./missing");`,
  "runMain of an Ok": `await os.runMain(k.readText("notes.txt").map(console.log));`,
  "runMain of an Err": `await os.runMain(k.readText("missing"));`,
  "runMain with an exit code": `await os.runMain((signal) => k.readText("missing", { signal }), { NotFound: 66 });`,
  "runMain of the user's error": `await os.runMain(k.fail({ kind: "Usage", message: "Name a file" }), { Usage: 64 });`,
  "runMain of an array of errors": `
    await os.runMain(k.traverse(["missing", "dir"], (path) => k.readText(path), { collect: true }));`,
  "runMain with a type argument": `await os.runMain<k.FsError>(k.stat("missing"), { NotFound: 66 });`,
  "runMain of a running task": `await os.runMain(fp.readText("missing")(), { NotFound: 66 });`,
  "runMain of a converted task": `await os.runMain(fp.fromTaskEither(fp.readText("missing")), { NotFound: 66 });`,
  "runMain after Ctrl-C": interrupted(`{ kind: "Aborted" }`),
  "runMain after Ctrl-C, with another failure too": interrupted(
    `[{ kind: "NoSpace" }, { kind: "Aborted" }]`,
  ),
  stdout: `export const count = await k.stdout.write("hello\\n");`,
};
