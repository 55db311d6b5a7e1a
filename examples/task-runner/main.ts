/** Usage: `npm start` for a tour, or `npm start -- [--run] PATH` for a task file or a directory of them. */
import { host, stat } from "kindfs";
import { chdir, lookupEnv, runMain } from "kindfs/os";
import { directoryCommand, exitCodes, taskCommand } from "./cli.js";
import { tour } from "./tour.js";

const args = process.argv.slice(2);
const path = args.find((arg) => arg !== "--run");
// npm starts scripts in the package's folder, and the path is meant from where the user was.
const started = lookupEnv("npm_lifecycle_event") === "start" ? lookupEnv("INIT_CWD") : undefined;

const start = (path: string) =>
  chdir(started ?? ".")
    // If `stat` fails, loading the path as a file says why.
    .asyncMap(() => stat(path).unwrapOr(undefined))
    .map((info) => (info?.type === "directory" ? directoryCommand : taskCommand))
    .andThen((command) => command(host, path, args.includes("--run")));

await (path === undefined ? runMain(tour()) : runMain(start(path), exitCodes));
