// Runs compiled programs, each in a folder of its own, and records what they do.
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { describeChanges, readTree, writeSampleProject } from "./sample-project.js";

/** Programs run one after another. They share a process, which is quick, until one of them fails to end. */
export class ProgramRunner {
  #child;
  #outputs;
  #project;
  #timeoutMs;

  constructor(project, timeoutMs) {
    this.#outputs = ["stdout", "stderr"].map((name) => join(project, name));
    this.#project = project;
    this.#timeoutMs = timeoutMs;
  }

  /** Returns the facts of running `main.js` in a folder. */
  async run({ folder, files }) {
    const cwd = join(folder, "cwd");
    writeSampleProject(cwd, files);
    const before = readTree(cwd);
    for (const path of this.#outputs) fs.writeFileSync(path, "");
    const reported = await this.#execute(join(folder, "main.js"), cwd);
    if (reported.ends !== "yes") await this.stop();

    const [stdout, stderr] = this.#outputs.map((path) => fs.readFileSync(path, "utf8"));
    const facts = {
      ...reported,
      stdout: stdout && JSON.stringify(stdout),
      files: describeChanges(before, readTree(cwd)),
      "wording of stderr": stderr && JSON.stringify(stderr),
    };
    const withoutPaths = (text) =>
      text.replaceAll(cwd, "<cwd>").replaceAll(this.#project, "<project>");
    return Object.fromEntries(
      Object.entries(facts).map(([fact, text]) => [fact, withoutPaths(text)]),
    );
  }

  async stop() {
    const child = this.#child;
    this.#child = undefined;
    if (child?.kill("SIGKILL")) await once(child, "exit");
  }

  #start() {
    const descriptors = this.#outputs.map((path) => fs.openSync(path, "a"));
    const options = { stdio: ["ignore", ...descriptors, "ipc"], execArgv: [] };
    const child = fork(new URL("execute.js", import.meta.url), options);
    for (const fd of descriptors) fs.closeSync(fd);
    return child;
  }

  /** Returns the facts that the process reports, or else why it reported none. */
  #execute(main, cwd) {
    const child = (this.#child ??= this.#start());
    let timer;
    return new Promise((resolve) => {
      timer = setTimeout(resolve, this.#timeoutMs, { ends: "no, it hangs" });
      child.removeAllListeners("message").once("message", resolve);
      child.removeAllListeners("exit").once("exit", (code, signal) => {
        this.#child = undefined;
        resolve({ ends: `no, it exits with ${code ?? signal}` });
      });
      child.send({ main, cwd });
    }).finally(() => clearTimeout(timer));
  }
}
