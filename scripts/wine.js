// A private, throw-away Wine, in which to run Windows's own build of Node on Linux.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const isRoot = process.getuid() === 0;
const has = (command) => spawnSync("sh", ["-c", 'command -v "$0"', command]).status === 0;

/** Installs Wine and `script` if they are missing, where there is apt. */
export function installWine() {
  const packages = [
    ...(has("wine") && has("wineserver") ? [] : ["wine", "wine64"]),
    ...(has("script") ? [] : ["bsdutils"]),
  ];
  if (packages.length === 0) return;
  if (!has("apt-get") || !(isRoot || has("sudo")))
    throw new Error(
      `These packages are missing, and cannot be installed without apt and root or sudo: ${packages.join(" ")}`,
    );
  const apt = (...args) => {
    const [command, ...rest] = [
      ...(isRoot ? [] : ["sudo"]),
      "env",
      "DEBIAN_FRONTEND=noninteractive",
      "apt-get",
      "-qq",
      ...args,
    ];
    execFileSync(command, rest, { stdio: "inherit" });
  };
  apt("update");
  apt("install", "-y", "--no-install-recommends", ...packages);
}

/** One Wine prefix, with its server. */
export class Wine {
  #dir = fs.mkdtempSync(join(tmpdir(), "kindfs-wine-"));
  #env = {
    ...process.env,
    WINEPREFIX: join(this.#dir, "prefix"),
    WINEDEBUG: "-all",
    // No prompts to install .NET or a browser, no menu entries, and no debugger to wait in after a crash.
    WINEDLLOVERRIDES: "mscoree=;mshtml=;winemenubuilder.exe=;winedbg.exe=",
    LC_ALL: "C.UTF-8",
    SHELL: "/bin/sh",
    DISPLAY: undefined,
    WAYLAND_DISPLAY: undefined,
  };

  /** Root would otherwise ignore the read-only attribute. */
  #spawn(command, options) {
    const limits = isRoot ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
    const [file, ...args] = [...limits, ...command];
    return spawn(file, args, {
      timeout: 900_000,
      ...options,
      env: { ...this.#env, ...options.env },
    });
  }

  /** Runs a command to its end. Its output goes through a file, since node.exe cannot take a Unix pipe. */
  async run(...command) {
    const log = join(fs.mkdtempSync(join(this.#dir, "run-")), "output");
    const fd = fs.openSync(log, "a");
    const [status] = await once(this.#spawn(command, { stdio: ["ignore", fd, fd] }), "exit");
    fs.closeSync(fd);
    return { status, output: fs.readFileSync(log, "utf8") };
  }

  /** Runs a Node program on a console, types a line once it shows `prompt`, and gives what it showed. */
  async runOnConsole(node, file, prompt, line) {
    const command = ["script", "-qec", 'wine "$NODE_EXE" "$PROGRAM"', "/dev/null"];
    const child = this.#spawn(command, { env: { NODE_EXE: node, PROGRAM: file }, timeout: 60_000 });
    let output = "";
    child.stdout.setEncoding("utf8").on("data", (text) => {
      if (!output.includes(prompt) && text.includes(prompt)) child.stdin.write(line);
      output += text;
    });
    // Wine takes the terminal over at the first read, and an Enter before that is lost, so it is repeated.
    const enter = setInterval(() => output.includes(prompt) && child.stdin.write("\r"), 500);
    child.stdin.on("error", () => undefined);
    await once(child, "close");
    clearInterval(enter);
    return output;
  }

  async start() {
    fs.mkdirSync(this.#env.WINEPREFIX);
    // The server stays between commands. The delay only matters if this process is killed outright.
    for (const command of ["wineserver -p60", "wineboot -i", "wine winecfg -v win10"]) {
      const { status, output } = await this.run(...command.split(" "));
      if (status !== 0) throw new Error(`${command} failed:\n${output}`);
    }
  }

  /** Stops the server, with all that runs in it, and removes the prefix. */
  stop() {
    for (const option of ["-k", "-w"]) spawnSync("wineserver", [option], { env: this.#env });
    fs.rmSync(this.#dir, { recursive: true, force: true, maxRetries: 5 });
  }
}
