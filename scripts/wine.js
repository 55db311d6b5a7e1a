// A private, throw-away Wine, in which to run Windows's own build of Node on Linux.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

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

/** The commands that every Wine process is started through. */
const wrappers = [
  // Root would otherwise ignore the read-only attribute.
  ...(isRoot ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : []),
  // A heap at a random address now and then covers a page that Windows fixes, and the process cannot start.
  ...(spawnSync("setarch", ["-R", "true"]).status === 0 ? ["setarch", "-R"] : []),
];

/** One Wine prefix, with its server. */
export class Wine {
  /** Set if the server ends before it is stopped. A failure under this Wine then says nothing. */
  crash;
  #server;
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

  #spawn(command, options) {
    const [file, ...args] = [...wrappers, ...command];
    return spawn(file, args, {
      timeout: 600_000,
      ...options,
      env: { ...this.#env, ...options.env },
    });
  }

  /** Runs a command to its end. Its output goes through a file, since node.exe cannot take a Unix pipe. */
  async run(...command) {
    if (this.crash) return { status: null, output: "" };
    const log = join(fs.mkdtempSync(join(this.#dir, "run-")), "output");
    const fd = fs.openSync(log, "a");
    const [status] = await once(this.#spawn(command, { stdio: ["ignore", fd, fd] }), "exit");
    fs.closeSync(fd);
    return { status, output: fs.readFileSync(log, "utf8") };
  }

  /** Runs a Node program on a console, types a line once it shows `prompt`, and gives what it showed. */
  async runOnConsole(node, file, prompt, line) {
    if (this.crash) return "";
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
    const options = { stdio: ["ignore", "inherit", "inherit"], timeout: undefined };
    this.#server = this.#spawn(["wineserver", "--foreground", "-p60"], options);
    this.#server.once("exit", (status, signal) => {
      this.crash = `Wine's server ended with ${signal ?? status}`;
      // Its clients would wait for it for ever.
      this.#killAll();
    });
    // A client that finds no server starts one of its own. `-k0` only asks whether there is one.
    while (!this.crash && (await this.run("wineserver", "-k0")).status !== 0) await sleep(50);
    for (const command of ["wineboot -i", "wine winecfg -v win10"]) {
      const { status, output } = await this.run(...command.split(" "));
      if (status !== 0 && !this.crash) throw new Error(`${command} failed:\n${output}`);
    }
  }

  /** Stops the server, with all that runs in it, and removes the prefix. */
  stop() {
    this.#server?.removeAllListeners("exit");
    for (const option of ["-k", "-w"]) spawnSync("wineserver", [option], { env: this.#env });
    this.#killAll();
    fs.rmSync(this.#dir, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Wine's processes leave their parents and their groups, so they are found by their prefix. */
  #killAll() {
    const own = `WINEPREFIX=${this.#env.WINEPREFIX}`;
    for (const pid of fs.readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
      try {
        if (fs.readFileSync(`/proc/${pid}/environ`, "utf8").split("\0").includes(own))
          process.kill(Number(pid), "SIGKILL");
      } catch {
        // It has ended, or it is another user's.
      }
    }
  }
}
