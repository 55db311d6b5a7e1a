// A child process that runs each program that it is sent, and answers with its facts.
import { pathToFileURL } from "node:url";
import { describeValue } from "./describe-value.js";

async function run(main) {
  const facts = {};
  try {
    const exported = await import(pathToFileURL(main).href);
    for (const [name, value] of Object.entries(exported)) {
      const { text, messages } = describeValue(await value);
      facts[`value of ${name}`] = text;
      facts[`wording of ${name}`] = messages.join("; ");
    }
    return { ends: "yes", ...facts, "exit code": String(process.exitCode ?? 0) };
  } catch (thrown) {
    return { ends: `no, it throws ${String(thrown).replace(/ imported from .*/, "")}` };
  }
}

const environment = { ...process.env };

process.on("message", async ({ main, cwd }) => {
  process.chdir(cwd);
  process.exitCode = undefined;
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, environment);

  // Without the channel to keep it alive, the process notices at once a program that waits for nothing.
  process.channel.unref();
  const facts = await run(main);
  process.channel.ref();
  process.send(facts);
});

process.on("beforeExit", () => {
  if (process.connected) process.send({ ends: "no, it hangs" }, () => process.exit());
});
