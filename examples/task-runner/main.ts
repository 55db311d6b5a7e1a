/** Usage: `npm start` for a tour; `npm start -- FILE` to load a task; `npm start -- --run FILE` to run it. */
import { host } from "kindfs";
import { chdir, lookupEnv, runMain } from "kindfs/os";
import { exitCodes, taskCommand } from "./cli.js";
import { tour } from "./tour.js";

const args = process.argv.slice(2);
const path = args.find((arg) => arg !== "--run");

if (path === undefined) await runMain(tour());
else {
  // npm starts scripts in the package's folder, and the path is meant from where the user was.
  const started = lookupEnv("npm_lifecycle_event") === "start" ? lookupEnv("INIT_CWD") : undefined;
  await runMain(
    chdir(started ?? ".").asyncAndThen(() => taskCommand(host, path, args.includes("--run"))),
    exitCodes,
  );
}
