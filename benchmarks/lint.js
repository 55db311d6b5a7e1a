// What kindfs/eslint adds to a typed lint of the examples. It counts the CPU time of new processes,
// which includes loading the plugin, and which a busy machine changes less than it does the clock.
import { fileURLToPath } from "node:url";
import { figure, inProcess, median, printHeading, printRow } from "./harness.js";

const rounds = 9;

export function reportLint(node) {
  const cpuMs = (variant) => inProcess(node.path, "lint.js", [variant]);
  const ratios = Array.from({ length: rounds }, (_, round) => {
    const order = round % 2 ? ["with", "without"] : ["without", "with"];
    const times = Object.fromEntries(order.map((variant) => [variant, cpuMs(variant)]));
    return times.with / times.without;
  });
  printHeading(`Work, on ${node.name}`, "CPU time with the plugin, divided by that without");
  const range = `${figure(Math.min(...ratios))}-${figure(Math.max(...ratios))}`;
  printRow("A typed lint of the examples", `${figure(median(ratios))} (${range})`);
}

async function lintExamples(withPlugin) {
  const { ESLint } = await import("eslint");
  const { default: tseslint } = await import("typescript-eslint");
  const overrideConfig = [
    ...tseslint.configs.recommendedTypeChecked,
    { languageOptions: { parserOptions: { projectService: true } } },
    ...(withPlugin ? [(await import("kindfs/eslint")).default.configs.recommended] : []),
  ];
  const eslint = new ESLint({ overrideConfigFile: true, overrideConfig });
  const [problem] = (await eslint.lintFiles("examples/**/*.ts")).flatMap((file) => file.messages);
  if (problem) throw new Error(problem.message);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await lintExamples(process.argv[2] === "with");
  const { user, system } = process.cpuUsage();
  console.log((user + system) / 1000);
}
